package dev.paceline.plan.internal.codegen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes one method, statement by statement, and keeps its names fresh and its blocks balanced. */
public final class MethodBuilder {
  private final String name;
  private final Class<?> result;
  private final List<Term> parameters = new ArrayList<>();
  private final StringBuilder prologue = new StringBuilder();
  private final StringBuilder body = new StringBuilder();
  private final Map<String, Term> invariants = new HashMap<>();

  /** What has been computed in each open block, innermost first. */
  private final Deque<Map<Object, Object>> scopes = new ArrayDeque<>(List.of(new HashMap<>()));

  private int variables;

  MethodBuilder(String name, Class<?> result) {
    this.name = name;
    this.result = result;
  }

  public Term parameter(Class<?> type, String parameterName) {
    Term parameter = new Term(type, parameterName);
    parameters.add(parameter);
    return parameter;
  }

  /** A call of this method, from another of the same class. */
  public Term invocation(Term... arguments) {
    return new Term(result, name + Term.list(arguments));
  }

  /** A value that is computed once at the top of the method, however often it is asked for. */
  public Term invariant(Term value) {
    return invariants.computeIfAbsent(
        value.toString(),
        java -> {
          Term variable = new Term(value.type(), "k" + invariants.size());
          prologue.append("    ").append(declaration(variable, value)).append('\n');
          return variable;
        });
  }

  /** A new local variable. */
  public Term declare(Term value) {
    Term variable = new Term(value.type(), "v" + variables++);
    line(declaration(variable, value));
    return variable;
  }

  public Condition declare(Condition value) {
    return value == Condition.ALWAYS || value == Condition.NEVER
        ? value
        : Condition.ofBit(declare(value.asBit()));
  }

  public void assign(Term target, Term value) {
    line(target + " = " + value.cast(target.type()) + ";");
  }

  public void execute(Term call) {
    line(call + ";");
  }

  public void returnValue(Term value) {
    line("return " + value + ";");
  }

  public void ifThen(Condition condition, Runnable then) {
    if (condition == Condition.ALWAYS) {
      then.run();
    } else if (condition != Condition.NEVER) {
      block("if " + condition.asBoolean(), then);
    }
  }

  public void ifThenElse(Condition condition, Runnable then, Runnable otherwise) {
    ifThen(condition, then);
    if (condition == Condition.NEVER) {
      otherwise.run();
    } else if (condition != Condition.ALWAYS) {
      block("else", otherwise);
    }
  }

  /** Loops from zero up to a count. */
  public void forEach(Term count, Consumer<Term> loopBody) {
    block(
        "for (int i = 0; i < " + count + "; i++)", () -> loopBody.accept(new Term(int.class, "i")));
  }

  public void tryCatch(Runnable attempt, Class<? extends Exception> caught, Runnable recovery) {
    block("try", attempt);
    block("catch (" + Term.nameOf(caught) + " v" + variables++ + ")", recovery);
  }

  /** Notes a result that the rest of the current block may reuse. */
  public void remember(Object key, Object value) {
    scopes.element().put(key, value);
  }

  /** What this block or one around it has remembered. */
  public <T> @Nullable T recall(Object key, Class<T> type) {
    for (Map<Object, Object> scope : scopes) {
      Object value = scope.get(key);
      if (value != null) {
        return type.cast(value);
      }
    }
    return null;
  }

  void writeTo(StringBuilder source) {
    StringJoiner signature = new StringJoiner(", ", name + "(", ")");
    parameters.forEach(parameter -> signature.add(Term.nameOf(parameter.type()) + " " + parameter));
    source
        .append("  public ")
        .append(Term.nameOf(result))
        .append(' ')
        .append(signature)
        .append(" {\n");
    source.append(prologue).append(body).append("  }\n");
  }

  private static String declaration(Term variable, Term value) {
    return Term.nameOf(variable.type()) + " " + variable + " = " + value + ";";
  }

  private void block(String header, Runnable contents) {
    line(header + " {");
    scopes.push(new HashMap<>());
    contents.run();
    scopes.pop();
    line("}");
  }

  private void line(String text) {
    body.append("  ".repeat(scopes.size() + 1)).append(text).append('\n');
  }
}
