package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import java.io.Serializable;
import java.util.List;

/** What is computed for each row from the other rows of its partition. */
public sealed interface WindowFunction extends Serializable {
  /** The SQL name, for plans. */
  String name();

  DataType type();

  default boolean nullable() {
    return true;
  }

  /** The expressions over the input that it reads. */
  List<Expression> arguments();

  /** The functions of a row's place in the order alone. */
  enum Ranking implements WindowFunction {
    ROW_NUMBER,
    RANK,
    DENSE_RANK,
    PERCENT_RANK,
    CUME_DIST;

    @Override
    public DataType type() {
      return this == PERCENT_RANK || this == CUME_DIST ? DataType.DOUBLE : DataType.BIGINT;
    }

    @Override
    public boolean nullable() {
      return false;
    }

    @Override
    public List<Expression> arguments() {
      return List.of();
    }
  }

  /** The row's bucket, among buckets whose sizes differ by at most one. */
  record Ntile(Expression buckets) implements WindowFunction {
    @Override
    public String name() {
      return "ntile";
    }

    @Override
    public DataType type() {
      return DataType.BIGINT;
    }

    @Override
    public List<Expression> arguments() {
      return List.of(buckets);
    }
  }

  /** The value some rows away in the partition, whatever the frame. */
  record Shift(Expression value, Expression offset, Expression otherwise, boolean backwards)
      implements WindowFunction {
    @Override
    public String name() {
      return backwards ? "lag" : "lead";
    }

    @Override
    public DataType type() {
      return value.type();
    }

    @Override
    public List<Expression> arguments() {
      return List.of(value, offset, otherwise);
    }
  }

  /** The value at a position in the frame, counted from one. */
  record Nth(Expression value, Expression position, boolean fromEnd) implements WindowFunction {
    @Override
    public String name() {
      return fromEnd ? "last_value" : position.equals(Literal.of(1)) ? "first_value" : "nth_value";
    }

    @Override
    public DataType type() {
      return value.type();
    }

    @Override
    public List<Expression> arguments() {
      return List.of(value, position);
    }
  }

  /** An aggregate over the frame. */
  record Aggregation(AggregateCall call) implements WindowFunction {
    @Override
    public String name() {
      return call.function().name();
    }

    @Override
    public DataType type() {
      return call.function().resultType();
    }

    @Override
    public boolean nullable() {
      return call.function().nullable();
    }

    @Override
    public List<Expression> arguments() {
      return call.arguments();
    }
  }
}
