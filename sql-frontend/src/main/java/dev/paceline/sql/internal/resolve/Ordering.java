package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.sql.internal.dialect.Marker;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;

/** The ORDER BY, OFFSET and LIMIT after a query. The keys are still as they were parsed. */
record Ordering(List<SqlNode> keys, OptionalLong offset, OptionalLong limit, boolean withTies) {
  static final Ordering NONE =
      new Ordering(List.of(), OptionalLong.empty(), OptionalLong.empty(), false);

  static Ordering of(SqlOrderBy parsed, Environment environment) {
    List<SqlNode> keys = new ArrayList<>();
    OptionalLong offset = OptionalLong.empty();
    OptionalLong limit = OptionalLong.empty();
    for (SqlNode item : parsed.orderList) {
      if (Marker.OFFSET.marks(item)) {
        offset = count("OFFSET", ((SqlCall) item).operand(0), environment);
      } else if (Marker.LIMIT.marks(item)) {
        limit = count("LIMIT", ((SqlCall) item).operand(0), environment);
      } else if (!Marker.TIES.marks(item)) {
        keys.add(item);
      }
    }
    boolean withTies = parsed.orderList.stream().anyMatch(Marker.TIES::marks);
    if (withTies && keys.isEmpty()) {
      throw environment.context().invalid("WITH TIES needs an ORDER BY.", parsed.orderList.get(0));
    }
    return new Ordering(keys, offset, limit, withTies && limit.orElse(0) > 0);
  }

  boolean isAbsent() {
    return equals(NONE);
  }

  /** NULL counts as no limit and no offset. */
  private static OptionalLong count(String clause, SqlNode parsed, Environment environment) {
    Optional<Object> value =
        Constants.required(environment, parsed, clause, count -> Casts.cast(count, DataType.BIGINT))
            .map(Literal::value);
    if (value.isPresent() && (Long) value.get() < 0) {
      throw environment
          .context()
          .error(ErrorCode.INVALID_ARGUMENT, clause + " cannot be negative.", parsed);
    }
    return value.isEmpty() ? OptionalLong.empty() : OptionalLong.of((Long) value.get());
  }
}
