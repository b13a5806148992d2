package dev.paceline.plan.internal.function.aggregate;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;

/**
 * The value in one row of the group, even if it is null.
 *
 * <p>An accumulator is not told of null arguments, so the value travels as a flag for null and a
 * {@link Sortable} value that has a zero in place of null. A key comes first, which only LEAST and
 * GREATEST look at; a row whose key is null is skipped.
 */
public record Pick(String name, Pick.Row row, DataType keyType, DataType resultType)
    implements AggregateFunction {
  /** Which row gives the value. */
  public enum Row {
    FIRST,
    LAST,
    /** The first, and a second one is an error. */
    ONLY,
    LEAST,
    GREATEST
  }

  static AggregateFormula of(
      String name, Row row, Expression key, Expression value, boolean skipsNulls) {
    Expression encodedKey = Sortable.encodeAsKey(key);
    Expression encoded = Sortable.encode(value);
    boolean flagged = value.nullable() && !skipsNulls && !Coercions.isUntyped(value);
    AggregateCall call =
        AggregateCall.of(
            new Pick(name, row, encodedKey.type(), encoded.type()),
            encodedKey,
            flagged ? new IsNull(value) : Literal.FALSE,
            flagged ? new Coalesce(List.of(encoded, Casts.zero(encoded.type()))) : encoded);
    return Sortable.decoded(call, value.type());
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of(keyType, DataType.BOOLEAN, resultType);
  }

  @Override
  public Accumulator newAccumulator() {
    return new Picks(this);
  }

  /** Has a method for each form of key and value. */
  public static final class Picks implements Accumulator {
    private final Pick pick;
    private final int direction;
    private final Slots keys;
    private final Slots nullFlags = new Slots(DataType.BOOLEAN);
    private final Slots values;

    Picks(Pick pick) {
      this.pick = pick;
      direction = pick.row == Row.GREATEST ? 1 : -1;
      keys = new Slots(pick.keyType);
      values = new Slots(pick.resultType);
    }

    @Override
    public void ensureGroups(int count) {
      keys.ensureGroups(count);
      nullFlags.ensureGroups(count);
      values.ensureGroups(count);
    }

    @Override
    public long sizeInBytes() {
      return keys.sizeInBytes() + nullFlags.sizeInBytes() + values.sizeInBytes();
    }

    public void add(int group, long key, long isNull, long value) {
      if (takes(group, key)) {
        nullFlags.set(group, isNull);
        values.set(group, value);
      }
    }

    public void add(int group, long key, long isNull, Text value) {
      if (takes(group, key)) {
        nullFlags.set(group, isNull);
        values.set(group, value);
      }
    }

    public void add(int group, Text key, long isNull, long value) {
      if (keys.improve(group, key, direction)) {
        nullFlags.set(group, isNull);
        values.set(group, value);
      }
    }

    public void add(int group, Text key, long isNull, Text value) {
      if (keys.improve(group, key, direction)) {
        nullFlags.set(group, isNull);
        values.set(group, value);
      }
    }

    public void merge(int group, long key, long isNull, long value) {
      add(group, key, isNull, value);
    }

    public void merge(int group, long key, long isNull, Text value) {
      add(group, key, isNull, value);
    }

    public void merge(int group, Text key, long isNull, long value) {
      add(group, key, isNull, value);
    }

    public void merge(int group, Text key, long isNull, Text value) {
      add(group, key, isNull, value);
    }

    private boolean takes(int group, long key) {
      if (keys.improve(group, key, direction)) {
        return true;
      }
      if (pick.row == Row.ONLY) {
        throw new QueryException(
            ErrorCode.TOO_MANY_ROWS,
            "A sub-query that stands for one value gave more than one row."
                + " Aggregate its rows, or add ORDER BY and LIMIT 1.");
      }
      return pick.row == Row.LAST;
    }

    @Override
    public List<Column> state(int groupCount) {
      return List.of(keys.build(groupCount), nullFlags.build(groupCount), values.build(groupCount));
    }

    @Override
    public Column result(int groupCount) {
      IntegerColumn flags = (IntegerColumn) nullFlags.build(groupCount);
      Column picked = values.build(groupCount);
      ColumnBuilder results = ColumnBuilder.of(pick.resultType, groupCount);
      for (int group = 0; group < groupCount; group++) {
        if (flags.getLong(group) == 0) {
          results.appendFrom(picked, group);
        } else {
          results.appendNull();
        }
      }
      return results.build();
    }
  }
}
