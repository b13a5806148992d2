package dev.paceline.plan.internal.function;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.runtime.Numerics;
import java.util.List;
import java.util.function.Predicate;

/** What a parameter takes: one type or a family. */
record ParameterType(String name, DataType preferred, Predicate<DataType> takesAsIs) {
  static final int NO_FIT = 1_000_000;

  private static final int WIDENING = 20;
  private static final int NARROWING = 100;

  /** The order in which types are tried for an argument that has none of its own. */
  private static final List<DataType> PREFERENCE =
      List.of(
          DataType.VARCHAR, DataType.DOUBLE, DataType.BIGINT, DataType.TIMESTAMP, DataType.DATE);

  static ParameterType of(DataType type) {
    return new ParameterType(type.toString(), type, type::equals);
  }

  static ParameterType named(String name) {
    return switch (name) {
      case "ANY" -> new ParameterType(name, DataType.NULL, type -> true);
      case "NUMBER" -> new ParameterType(name, DataType.DOUBLE, DataType::isNumeric);
      case "WHOLE" -> new ParameterType(name, DataType.BIGINT, Coercions::isWhole);
      case "DECIMAL" -> new ParameterType(name, DataType.decimal(38, 10), DataType::isDecimal);
      case "LIST" -> new ParameterType(name, ListType.of(DataType.NULL), ListType::is);
      case "INTERVAL" -> new ParameterType(name, DataType.INTERVAL_MICROS, Coercions::isInterval);
      default -> of(DataType.of(DataType.Kind.valueOf(name)));
    };
  }

  /** How unwelcome the conversion of an argument is; the form with the least total wins. */
  int cost(Expression argument) {
    DataType type = argument.type();
    if (takesAsIs.test(type)) {
      return type.equals(preferred) ? 0 : 1;
    }
    if (Coercions.isUntyped(argument) || Coercions.isQuoted(argument)) {
      int rank = PREFERENCE.indexOf(preferred);
      return WIDENING + (rank < 0 ? PREFERENCE.size() : rank);
    }
    if (type.isNumeric() && preferred.isFloating()) {
      return WIDENING + 2;
    }
    if (type.isExactNumeric() && preferred.isDecimal()) {
      return WIDENING + 3;
    }
    if (type.isExactNumeric() && type.scale() == 0 && preferred.isInteger()) {
      return type.isInteger() && Numerics.max(type) < Numerics.max(preferred) ? 2 : NARROWING;
    }
    return type.equals(DataType.DATE) && preferred.equals(DataType.TIMESTAMP) ? WIDENING : NO_FIT;
  }

  Expression convert(Expression argument) {
    Expression read = Coercions.isInterval(preferred) ? Coercions.asInterval(argument) : argument;
    return takesAsIs.test(read.type()) ? read : Casts.cast(read, preferred);
  }
}
