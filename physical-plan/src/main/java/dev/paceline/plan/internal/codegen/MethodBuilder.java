package dev.paceline.plan.internal.codegen;

import dev.paceline.plan.internal.codegen.Statement.Block;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Builds one method, statement by statement, and keeps its names fresh. */
public final class MethodBuilder {
  /** An open block, and what has been computed in it. */
  private record Scope(Block block, Map<Object, Object> remembered) {}

  private final String name;
  private final Class<?> resultType;
  private final List<Variable> parameters = new ArrayList<>();
  private final Block prologue = new Block();
  private final Block body = new Block();
  private final Map<String, Term> invariants = new HashMap<>();

  /** Innermost first. */
  private final Deque<Scope> scopes = new ArrayDeque<>(List.of(new Scope(body, new HashMap<>())));

  private @Nullable Term result;
  private int variables;

  MethodBuilder(String name, Class<?> resultType) {
    this.name = name;
    this.resultType = resultType;
  }

  public Term parameter(Class<?> type, String parameterName) {
    Variable parameter = Variable.local(type, parameterName);
    parameters.add(parameter);
    return parameter;
  }

  /** A value that is computed once at the top of the method, however often it is asked for. */
  public Term invariant(Term value) {
    return invariants.computeIfAbsent(
        value.toString(),
        java -> {
          Variable variable = Variable.local(value.type(), "k" + invariants.size());
          prologue.add(new Statement.Declaration(variable, value));
          return variable;
        });
  }

  /** A new local variable. */
  public Term declare(Term value) {
    Variable variable = newVariable(value.type());
    add(new Statement.Declaration(variable, value));
    return variable;
  }

  public Condition declare(Condition value) {
    return value == Condition.ALWAYS || value == Condition.NEVER
        ? value
        : Condition.ofBit(declare(value.asBit()));
  }

  public void assign(Term target, Term value) {
    add(new Statement.Assignment(target, value.cast(target.type())));
  }

  public void execute(Term call) {
    add(new Statement.Effect(call));
  }

  /** Calls another method of the same class, which must not lead back to this one. */
  public void execute(MethodBuilder method, Term... arguments) {
    add(new Statement.LocalCall(method, List.of(arguments)));
  }

  /** Sets what the method returns at its end. */
  public void returnValue(Term value) {
    result = value;
  }

  public void ifThen(Condition condition, Runnable then) {
    ifThenElse(condition, then, () -> {});
  }

  public void ifThenElse(Condition condition, Runnable then, Runnable otherwise) {
    if (condition == Condition.ALWAYS) {
      then.run();
    } else if (condition == Condition.NEVER) {
      otherwise.run();
    } else {
      add(new Statement.If(condition.asBoolean(), block(then), block(otherwise)));
    }
  }

  /** Loops from zero up to a count. */
  public void forEach(Term count, Consumer<Term> loopBody) {
    Variable index = Variable.local(int.class, "i");
    add(new Statement.Loop(index, count, block(() -> loopBody.accept(index))));
  }

  public void tryCatch(
      Runnable attempt, Class<? extends RuntimeException> caught, Runnable recovery) {
    add(new Statement.TryCatch(block(attempt), newVariable(caught), block(recovery)));
  }

  /** Notes a result that the rest of the current block may reuse. */
  public void remember(Object key, Object value) {
    scopes.element().remembered().put(key, value);
  }

  /** What this block or one around it has remembered. */
  public <T> @Nullable T recall(Object key, Class<T> type) {
    for (Scope scope : scopes) {
      Object value = scope.remembered().get(key);
      if (value != null) {
        return type.cast(value);
      }
    }
    return null;
  }

  String name() {
    return name;
  }

  /** Interprets a method whose parameters are all references. */
  @Nullable Object interpret(Object... arguments) {
    for (int i = 0; i < arguments.length; i++) {
      parameters.get(i).set(arguments[i]);
    }
    run(List.of());
    return result == null ? null : result.boxed();
  }

  void run(List<Term> arguments) {
    for (int i = 0; i < arguments.size(); i++) {
      parameters.get(i).assign(arguments.get(i));
    }
    prologue.run();
    body.run();
  }

  String descriptor() {
    Type[] types = new Type[parameters.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = Type.getType(parameters.get(i).type());
    }
    return Type.getMethodDescriptor(Type.getType(resultType), types);
  }

  void emit(Bytecode code) {
    for (Variable parameter : parameters) {
      code.declare(parameter);
    }
    prologue.emit(code);
    body.emit(code);
    if (result != null) {
      code.push(result, resultType);
    }
    code.areturn(Type.getType(resultType));
  }

  void writeTo(StringBuilder source) {
    source.append("  public ").append(Term.nameOf(resultType)).append(' ').append(name).append('(');
    for (int i = 0; i < parameters.size(); i++) {
      parameters.get(i).writeDeclarationTo(source.append(i == 0 ? "" : ", "));
    }
    source.append(") {\n");
    prologue.writeTo(source, "    ");
    body.writeTo(source, "    ");
    if (result != null) {
      source.append("    return ").append(result).append(";\n");
    }
    source.append("  }\n");
  }

  private Variable newVariable(Class<?> type) {
    return Variable.local(type, "v" + variables++);
  }

  private Block block(Runnable contents) {
    scopes.push(new Scope(new Block(), new HashMap<>()));
    contents.run();
    return scopes.pop().block();
  }

  private void add(Statement statement) {
    scopes.element().block().add(statement);
  }
}
