package dev.paceline.plan.internal.function.cast;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.expr.Try;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Optional;

/** CAST and TRY_CAST. Each conversion is one step, so that a {@link Try} around it catches all. */
public final class Casts {
  private Casts() {}

  /** Converts a value, or refuses at once if no value of its type can be converted. */
  public static Expression cast(Expression value, DataType type) {
    DataType from = value.type();
    if (from.equals(type)) {
      return value;
    }
    if (value instanceof Parameter parameter && from.equals(DataType.NULL)) {
      return new Parameter(parameter.index(), type);
    }
    if (from.equals(DataType.NULL)) {
      return Literal.nullOf(type);
    }
    if (from.packing() != null || type.packing() != null) {
      return packed(value, type);
    }
    if (from.isNumeric() && type.isNumeric()) {
      return value instanceof Literal literal
          ? number(literal, type)
          : new NumericCast(value, type);
    }
    if (from.equals(DataType.VARCHAR)) {
      return fromText(value, type);
    }
    if (type.equals(DataType.VARCHAR)) {
      return toText(value);
    }
    if (from.isNumeric() && type.equals(DataType.BOOLEAN)) {
      return new Comparison(Comparison.Operator.NOT_EQUAL, value, zero(from));
    }
    if (from.equals(DataType.BOOLEAN) && type.isNumeric()) {
      return cast(relabel(value, DataType.TINYINT), type);
    }
    if (from.equals(DataType.DATE) && type.equals(DataType.TIMESTAMP)) {
      return Invocations.call("timestamp", Civil.class, "midnight", type, value);
    }
    if (from.equals(DataType.TIMESTAMP) && type.equals(DataType.DATE)) {
      return dateBehind(value)
          .orElseGet(() -> Invocations.call("date", Civil.class, "dateOf", type, value));
    }
    if (from.equals(DataType.TIMESTAMP) && type.equals(DataType.TIME)) {
      return Invocations.call("time", Civil.class, "timeOf", type, value);
    }
    if (from.equals(DataType.INTERVAL_MONTHS) && type.equals(DataType.INTERVAL_MICROS)) {
      return new Arithmetic(
          Arithmetic.Operator.MULTIPLY, value, Literal.of(Civil.MICROS_PER_MONTH), type);
    }
    throw impossible(from, type);
  }

  /** As {@link #cast}, but null for a value that cannot be converted. */
  public static Expression tryCast(Expression value, DataType type) {
    Expression cast = cast(value, type);
    boolean ownStep =
        !cast.equals(value) && (cast instanceof NumericCast || cast.operands().contains(value));
    return ownStep ? new Try(cast) : cast;
  }

  /** The value of {@code INTERVAL 'text'}, in whichever interval type holds it. */
  public static Literal interval(String text) {
    Span span = Span.of(Text.of(text));
    if (span.months() != 0 && span.micros() != 0) {
      return Invocations.literal(
          MixedInterval.TYPE, MixedInterval.pack(span.months(), span.micros(), new TextBuffer()));
    }
    DataType type = span.months() == 0 ? DataType.INTERVAL_MICROS : DataType.INTERVAL_MONTHS;
    return Invocations.literal(type, span.as(type, Text.of(text)));
  }

  /** The same stored whole number under another type, which must be able to hold it. */
  public static Expression relabel(Expression value, DataType type) {
    return Invocations.call("cast", Casts.class, "same", type, value);
  }

  /** The same text as a packed value, or the other way round. */
  public static Expression repack(Expression value, DataType type) {
    return Invocations.call("cast", Casts.class, "sameText", type, value);
  }

  public static Text sameText(Text value) {
    return value;
  }

  public static long same(long value) {
    return value;
  }

  /** The value of any type that is stored as zero, or the empty text. */
  public static Literal zero(DataType type) {
    return switch (type.storage()) {
      case INTEGRAL -> Invocations.literal(type, 0L);
      case FLOATING -> Invocations.literal(type, 0.0);
      case TEXT -> new Literal(type, "");
    };
  }

  /** The date, if a timestamp is known to be the midnight of one. */
  static Optional<Expression> dateBehind(Expression timestamp) {
    if (timestamp instanceof Literal literal
        && literal.value() instanceof LocalDateTime time
        && time.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      return Optional.of(new Literal(DataType.DATE, time.toLocalDate()));
    }
    return Invocations.isCallOf(timestamp, Civil.class, "midnight")
        ? Optional.of(timestamp.operands().get(0))
        : Optional.empty();
  }

  private static Expression packed(Expression value, DataType type) {
    DataType from = value.type();
    if (ListType.is(from) && type.equals(DataType.VARCHAR)) {
      return Invocations.fold(
          new Call(
              "text",
              Invocations.method(ListType.class, "print"),
              List.of(value),
              List.of(ListType.elementOf(from)),
              type,
              true));
    }
    if (ListType.is(from) && ListType.is(type)) {
      DataType item = ListType.elementOf(from);
      DataType wanted = ListType.elementOf(type);
      if (ListType.isPackedAlike(item, wanted)) {
        return repack(value, type);
      }
      if (Coercions.commonType(item, wanted).equals(Optional.of(wanted))) {
        return Invocations.fold(
            new Call(
                "cast",
                Invocations.method(ListType.class, "widened"),
                List.of(value),
                List.of(item, wanted),
                type,
                true));
      }
    }
    if (from.equals(MixedInterval.TYPE) && type.equals(DataType.VARCHAR)) {
      return Invocations.call("text", MixedInterval.class, "print", type, value);
    }
    if (from.equals(MixedInterval.TYPE) && type.equals(DataType.INTERVAL_MICROS)) {
      return Invocations.call("length", MixedInterval.class, "lengthOf", type, value);
    }
    if (type.equals(MixedInterval.TYPE) && from.equals(DataType.VARCHAR)) {
      return Invocations.call("interval", MixedInterval.class, "parse", type, value);
    }
    if (type.equals(MixedInterval.TYPE) && Coercions.isInterval(from)) {
      return from.equals(DataType.INTERVAL_MONTHS)
          ? MixedInterval.of(value, Literal.of(0))
          : MixedInterval.of(Literal.of(0), value);
    }
    throw Failures.mismatch("Cannot cast " + from + " to " + type + ".");
  }

  private static Expression number(Literal literal, DataType type) {
    if (!(literal.value() instanceof Number number)) {
      return Literal.nullOf(type);
    }
    try {
      if (type.isFloating()) {
        double value = number.doubleValue();
        return Invocations.literal(
            type, type.equals(DataType.REAL) ? Numerics.toReal(value) : value);
      }
      return Invocations.literal(
          type,
          literal.type().isFloating()
              ? Numerics.fromDouble(number.doubleValue(), type)
              : new BigDecimal(number.toString()));
    } catch (QueryException outOfRange) {
      // A CASE or a TRY may spare the cast, so the error is left for a row to raise.
      return new NumericCast(literal, type);
    }
  }

  private static Expression fromText(Expression text, DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> Invocations.call("cast", NumberParser.class, "toBoolean", type, text);
      case TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL ->
          Invocations.typedCall("cast", NumberParser.class, "toExact", type, text);
      case REAL, DOUBLE ->
          Invocations.typedCall("cast", NumberParser.class, "toFloating", type, text);
      case DATE -> Invocations.call("date", DateTimeParser.class, "toDate", type, text);
      case TIME -> Invocations.call("time", DateTimeParser.class, "toTime", type, text);
      case TIMESTAMP ->
          Invocations.call("timestamp", DateTimeParser.class, "toTimestamp", type, text);
      case INTERVAL_MONTHS, INTERVAL_MICROS ->
          Invocations.typedCall("interval", DateTimeParser.class, "toInterval", type, text);
      case NULL, VARCHAR -> throw impossible(text.type(), type);
    };
  }

  private static Expression toText(Expression value) {
    if (value instanceof Literal literal) {
      Object constant = literal.value();
      return new Literal(DataType.VARCHAR, constant == null ? null : ValueText.format(constant));
    }
    DataType from = value.type();
    String method = from.isExactNumeric() ? "exact" : from.isFloating() ? "floating" : "integral";
    return new Call(
        "text",
        Invocations.method(Printer.class, method),
        List.of(value),
        List.of(from),
        DataType.VARCHAR,
        true);
  }

  private static QueryException impossible(DataType from, DataType to) {
    String advice = "";
    if (from.isNumeric() && Coercions.isInterval(to)) {
      advice = " Multiply an interval instead, as in n * INTERVAL '1 day'.";
    } else if (from.isNumeric() && Coercions.isMoment(to)) {
      advice = " Use to_timestamp for seconds since 1970, or strptime for digits such as 20240131.";
    } else if (to.isNumeric()) {
      advice = " Use epoch to get seconds.";
    }
    return Failures.mismatch("Cannot cast " + from + " to " + to + "." + advice);
  }
}
