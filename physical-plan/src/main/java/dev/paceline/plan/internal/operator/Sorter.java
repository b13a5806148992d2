package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts rows by comparing their values as objects. */
public final class Sorter {
  private Sorter() {}

  public static Batch sort(List<DataType> types, List<Batch> batches, List<SortKey> keys) {
    Batch all = Batch.concat(types, batches);
    Comparator<Integer> order = (unusedLeft, unusedRight) -> 0;
    for (SortKey key : keys) {
      Column column = all.column(key.column());
      DataType type = types.get(key.column());
      order =
          order.thenComparing(
              (left, right) ->
                  compare(
                      key,
                      type,
                      JavaValues.get(column, type, left),
                      JavaValues.get(column, type, right)));
    }
    return all.gather(
        IntStream.range(0, all.rowCount())
            .boxed()
            .sorted(order)
            .mapToInt(Integer::intValue)
            .toArray(),
        all.rowCount());
  }

  private static int compare(
      SortKey key, DataType type, @Nullable Object left, @Nullable Object right) {
    if (left == null || right == null) {
      return Boolean.compare(left == null, right == null) * (key.nullsFirst() ? -1 : 1);
    }
    int order =
        switch (type.storage()) {
          case TEXT -> Text.of((String) left).compare(Text.of((String) right));
          case FLOATING ->
              Numerics.compare(((Number) left).doubleValue(), ((Number) right).doubleValue());
          case INTEGRAL ->
              new Literal(type, left).stored().compareTo(new Literal(type, right).stored());
        };
    return key.descending() ? -order : order;
  }
}
