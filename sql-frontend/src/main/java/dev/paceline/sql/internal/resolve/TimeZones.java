package dev.paceline.sql.internal.resolve;

import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.sql.internal.syntax.Names;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;

/**
 * Resolves {@code timezone(zone, x)}, which is also how AT TIME ZONE is spelled.
 *
 * <p>In DuckDB and PostgreSQL it converts in one direction or the other, by whether the type of x
 * has a zone. No type here has one, so it is taken only where the expression itself shows the zone.
 */
final class TimeZones {
  static final String FUNCTION = "timezone";

  private TimeZones() {}

  /** A resolved time, and the zone on whose clocks it is. */
  private record Moment(SqlNode zone, SqlNode time) {}

  static SqlNode resolve(Scope scope, SqlCall call) {
    Context context = scope.context();
    if (call.operandCount() != 2) {
      throw context.invalid("timezone takes a zone and a timestamp.", call);
    }
    Moment moment =
        momentOf(scope, call.operand(1))
            .orElseThrow(
                () ->
                    context.unsupported(
                        "Timestamps have no zone, so AT TIME ZONE needs to be told theirs first, as in t AT TIME ZONE 'UTC' AT TIME ZONE 'Europe/Paris'.",
                        call));
    return context.call(
        "convert_timezone",
        call,
        List.of(moment.zone(), scope.resolve(call.operand(0)), moment.time()));
  }

  private static Optional<Moment> momentOf(Scope scope, SqlNode parsed) {
    if (!(parsed instanceof SqlCall call)) {
      return Optional.empty();
    }
    String name = Names.key(call.getOperator().getName());
    if (name.equals(FUNCTION)
        && call.operandCount() == 2
        && momentOf(scope, call.operand(1)).isEmpty()) {
      return Optional.of(
          new Moment(scope.resolve(call.operand(0)), scope.resolve(call.operand(1))));
    }
    boolean isNow = name.equals("now") || name.equals("current_timestamp");
    if (isNow || (name.equals("to_timestamp") && call.operandCount() == 1)) {
      Literal zone = Literal.of(isNow ? ZoneId.systemDefault().getId() : "UTC");
      return Optional.of(new Moment(scope.context().constant(zone, call), scope.resolve(call)));
    }
    return Optional.empty();
  }
}
