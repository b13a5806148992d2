package dev.paceline.plan.internal.function;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.support.SqlFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The parameters of one form of a function. */
record Signature(List<Signature.Slot> slots, boolean lastRepeats) {
  /** A parameter, with the value that it has if a call leaves it out. */
  record Slot(ParameterType type, Optional<Expression> fallback) {}

  static Signature of(List<DataType> types) {
    return new Signature(
        types.stream().map(type -> new Slot(ParameterType.of(type), Optional.empty())).toList(),
        false);
  }

  /** Reads parameters in the notation of {@link SqlFunction}. */
  static Signature parse(List<String> parameters) {
    List<Slot> slots = new ArrayList<>();
    boolean repeats = false;
    for (String parameter : parameters) {
      repeats = parameter.endsWith("...");
      String[] words = parameter.replace("...", "").split(" ", 4);
      slots.add(
          new Slot(
              ParameterType.named(words[1]),
              words.length == 4 ? Optional.of(literal(words[3])) : Optional.empty()));
    }
    return new Signature(slots, repeats);
  }

  private static Expression literal(String sql) {
    if (sql.equals("NULL")) {
      return Literal.nullOf(DataType.NULL);
    }
    return sql.startsWith("'")
        ? Literal.of(sql.substring(1, sql.length() - 1))
        : Literal.of(Long.parseLong(sql));
  }

  /** At least {@link ParameterType#NO_FIT} if the arguments do not fit. */
  long cost(List<Expression> arguments) {
    boolean tooMany = arguments.size() > slots.size() && !lastRepeats;
    boolean tooFew =
        arguments.size() < slots.size() && slots.get(arguments.size()).fallback().isEmpty();
    if (tooMany || tooFew) {
      return ParameterType.NO_FIT;
    }
    long cost = 0;
    for (int i = 0; i < arguments.size(); i++) {
      cost += slot(i).type().cost(arguments.get(i));
    }
    return cost;
  }

  /** Casts arguments that fit, and adds those that were left out. */
  List<Expression> convert(List<Expression> arguments) {
    List<Expression> converted = new ArrayList<>();
    for (int i = 0; i < Math.max(arguments.size(), slots.size()); i++) {
      Expression given = i < arguments.size() ? arguments.get(i) : slot(i).fallback().orElseThrow();
      converted.add(slot(i).type().convert(given));
    }
    return converted;
  }

  private Slot slot(int argument) {
    return slots.get(Math.min(argument, slots.size() - 1));
  }
}
