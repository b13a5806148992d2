package dev.paceline.sql.internal.objects;

import com.google.common.collect.Iterators;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.ResultStream;
import dev.paceline.sql.internal.session.JavaTypes;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Period;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records as the rows of a table, with a column for each component. */
public record RecordTable<T extends Record>(Class<T> type) implements Serializable {
  private static final int BATCH_ROWS = 1 << 14;
  private static final int BUFFERED_BATCHES = 4;

  public Schema schema() {
    if (type.getRecordComponents().length == 0) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          type.getSimpleName() + " has no components, so it cannot be a table.");
    }
    return new Schema(
        Stream.of(type.getRecordComponents())
            .map(
                component ->
                    new Field(
                        component.getName(),
                        JavaTypes.required(component.getType()),
                        !component.getType().isPrimitive()))
            .toList());
  }

  /** The tasks that compute the records also turn them into columns. */
  public ResultStream<Batch> batches(Rdd<T> records) {
    return Primitives.stream(records.mapPartitions(this::batchesOf), BUFFERED_BATCHES);
  }

  private Iterator<Batch> batchesOf(Iterator<T> records) {
    Schema schema = schema();
    List<Method> accessors =
        Stream.of(type.getRecordComponents()).map(RecordComponent::getAccessor).toList();
    accessors.forEach(accessor -> accessor.setAccessible(true));
    return Iterators.transform(
        Iterators.partition(records, BATCH_ROWS),
        rows ->
            new Batch(
                IntStream.range(0, schema.size())
                    .mapToObj(i -> column(schema.field(i), accessors.get(i), rows))
                    .toList(),
                rows.size()));
  }

  private Column column(Field field, Method accessor, List<T> rows) {
    ColumnBuilder builder = ColumnBuilder.of(field.type(), rows.size());
    try {
      for (T row : rows) {
        JavaValues.append(builder, field.type(), fitting(field, accessor.invoke(row)));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("Cannot read " + accessor, e);
    }
    return builder.build();
  }

  @SuppressWarnings("JavaPeriodGetDays") // The days are what a column of months cannot hold.
  private static @Nullable Object fitting(Field field, @Nullable Object value) {
    DataType type = field.type();
    boolean fits =
        value instanceof BigDecimal number
            ? number.stripTrailingZeros().scale() <= type.scale()
                && number.precision() - number.scale() <= type.precision() - type.scale()
            : !(value instanceof Period period) || period.getDays() == 0;
    if (!fits) {
      throw new QueryException(
          ErrorCode.OUT_OF_RANGE,
          "\"%s\" is %s, which %s cannot hold exactly. Round it first."
              .formatted(field.name(), value, type));
    }
    return value;
  }
}
