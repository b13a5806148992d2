package dev.paceline.sql.internal.objects;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes one object from the values of a row. Tasks call it from many threads. */
@FunctionalInterface
public interface RowMaker<T> extends Serializable {
  /** The values are those of {@link JavaValues}, in an array that the maker may keep. */
  T make(@Nullable Object[] values);

  default Iterator<T> over(Batch batch, List<DataType> types) {
    return IntStream.range(0, batch.rowCount())
        .mapToObj(
            row -> {
              @Nullable Object[] values = new Object[types.size()];
              Arrays.setAll(
                  values, column -> JavaValues.get(batch.column(column), types.get(column), row));
              return make(values);
            })
        .iterator();
  }
}
