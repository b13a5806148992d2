package dev.paceline.plan.internal.function;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.cast.Casts;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Binds expressions in a small part of SQL: calls, columns, literals and {@code ::} casts. This
 * module has no parser, and tests are easier to read as text.
 */
public final class Notation {
  private static final Pattern TOKEN =
      Pattern.compile(
          "'[^']*'|\"[^\"]+\"|::[A-Z]+(?:\\(\\d+,\\d+\\))?|-?\\d+(?:\\.\\d+)?|\\w+|[(),?]");

  private final FunctionRegistry registry;
  private final Function<String, Expression> columns;
  private final Deque<String> tokens = new ArrayDeque<>();

  public Notation(FunctionRegistry registry, String text, Function<String, Expression> columns) {
    this.registry = registry;
    this.columns = columns;
    for (Matcher matcher = TOKEN.matcher(text); matcher.find(); ) {
      tokens.add(matcher.group());
    }
  }

  public static DataType type(String name) {
    String[] parts = name.split("[(,)]", -1);
    return parts.length > 1
        ? DataType.decimal(Integer.parseInt(parts[1]), Integer.parseInt(parts[2]))
        : DataType.of(DataType.Kind.valueOf(name));
  }

  /** Reads the name of a call, whose {@link #arguments} follow. */
  public String name() {
    return tokens.pop().replace("\"", "");
  }

  public List<Expression> arguments() {
    List<Expression> arguments = new ArrayList<>();
    while (!tokens.pop().equals(")")) {
      if (!tokens.peek().equals(")")) {
        arguments.add(expression());
      }
    }
    return arguments;
  }

  public Expression expression() {
    Expression value = primary();
    while (!tokens.isEmpty() && tokens.peek().startsWith("::")) {
      String type = tokens.pop().substring(2);
      value =
          type.equals("INTERVAL")
              ? Casts.interval((String) ((Literal) value).value())
              : Casts.cast(value, type(type));
    }
    return value;
  }

  private Expression primary() {
    String token = tokens.pop();
    if ("(".equals(tokens.peek())) {
      return registry.bind(token.replace("\"", ""), arguments());
    } else if (token.startsWith("'")) {
      return Literal.of(token.substring(1, token.length() - 1));
    } else if (token.matches("-?\\d+")) {
      return new Literal(DataType.INTEGER, Integer.parseInt(token));
    } else if (token.contains(".")) {
      BigDecimal number = new BigDecimal(token);
      return new Literal(DataType.decimal(number.precision() + 2, number.scale()), number);
    } else if (token.equals("?")) {
      return new Parameter(0, DataType.NULL);
    }
    return token.equals("NULL") ? Literal.nullOf(DataType.NULL) : columns.apply(token);
  }
}
