package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.text.Excerpt;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects rows of Java objects into batches, and checks each value against its column's type. */
public final class RowBuffer {
  private static final int FIRST_CAPACITY = 16;

  private final Schema schema;
  private final ColumnBuilder[] builders;
  private int rows;
  private long bytes;

  public RowBuffer(Schema schema) {
    this.schema = schema;
    this.builders = new ColumnBuilder[schema.size()];
    clear();
  }

  public int rows() {
    return rows;
  }

  /** Roughly the heap that the rows take. */
  public long bytes() {
    return bytes;
  }

  public void add(List<? extends @Nullable Object> row) throws IOException {
    if (row.size() != builders.length) {
      throw new IOException(
          "a row has %d values for %d columns".formatted(row.size(), builders.length));
    }
    for (int column = 0; column < builders.length; column++) {
      Object value = row.get(column);
      DataType type = schema.type(column);
      try {
        value = value == null ? null : fitted(value, type);
        JavaValues.append(builders[column], type, value);
      } catch (ClassCastException | ArithmeticException | IllegalArgumentException e) {
        throw new IOException(
            "the value '%s' of column \"%s\" is not of the type %s"
                .formatted(Excerpt.of(String.valueOf(value)), schema.field(column).name(), type),
            e);
      }
      bytes += Long.BYTES + (value instanceof String text ? text.length() : 0);
    }
    rows++;
  }

  /** The rows so far, after which the buffer is empty. Repetitive text gets a dictionary. */
  public Batch take() {
    Batch batch =
        new Batch(
            Arrays.stream(builders)
                .map(ColumnBuilder::build)
                .map(Texts::encodedIfRepetitive)
                .toList(),
            rows);
    clear();
    return batch;
  }

  private void clear() {
    Arrays.setAll(builders, column -> ColumnBuilder.of(schema.type(column), FIRST_CAPACITY));
    rows = 0;
    bytes = 0;
  }

  private static Object fitted(Object value, DataType type) {
    if (type.equals(DataType.VARCHAR)) {
      return Values.text(value);
    }
    boolean fits =
        switch (type.kind()) {
          case DECIMAL ->
              value instanceof BigDecimal number
                  && (number.signum() == 0
                      || number.precision() - number.scale() <= type.precision() - type.scale());
          case TINYINT, SMALLINT, INTEGER, BIGINT ->
              isWhole(value)
                  && ((Number) JavaValues.fromLong(type, ((Number) value).longValue())).longValue()
                      == ((Number) value).longValue();
          case REAL -> value instanceof Float;
          default -> true;
        };
    if (!fits) {
      throw new IllegalArgumentException("Out of range");
    }
    return value;
  }

  private static boolean isWhole(Object value) {
    return value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte;
  }
}
