package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.RowWriter;
import dev.paceline.formats.TableFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows batches as rows, and rows as batches. */
public final class RowViews {
  private static final int BATCH_ROWS = 4096;

  private RowViews() {}

  /** Writes batches in any format. */
  public static BatchWriter batchWriter(
      TableFormat format, OutputStream out, Schema schema, Map<String, String> options)
      throws IOException {
    if (format instanceof ColumnarFormat columnar) {
      return columnar.writeBatches(out, schema, options);
    }
    RowWriter rows = format.write(out, ColumnSpecs.of(Values.withoutIntervals(schema)), options);
    return new BatchWriter() {
      @Override
      public void write(Batch batch) throws IOException {
        Batch plain = Values.withoutIntervals(schema, batch);
        List<DataType> types = Values.withoutIntervals(schema).types();
        for (int row = 0; row < plain.rowCount(); row++) {
          rows.write(row(plain, types, row));
        }
      }

      @Override
      public void finish() throws IOException {
        rows.finish();
      }
    };
  }

  static RowReader reader(ColumnarFile layout, DataFile file) {
    List<DataType> types = layout.schema().types();
    return new RowReader() {
      private Batch batch = new Batch(List.of(), 0);
      private int slice;
      private int row;

      @Override
      public List<ColumnSpec> columns() {
        return ColumnSpecs.of(layout.schema());
      }

      @Override
      public @Nullable List<@Nullable Object> next() throws IOException {
        for (; row == batch.rowCount(); slice++, row = 0) {
          if (slice == layout.slices().size()) {
            return null;
          }
          List<Column> columns = new ArrayList<>();
          while (columns.size() < types.size()) {
            columns.add(layout.read(file, slice, columns.size()));
          }
          batch = new Batch(columns, layout.slices().get(slice).rows());
        }
        return row(batch, types, row++);
      }

      @Override
      public List<String> warnings() {
        return layout.warnings();
      }
    };
  }

  static RowWriter writer(Schema schema, BatchWriter batches) {
    RowBuffer buffer = new RowBuffer(schema);
    return new RowWriter() {
      @Override
      public void write(List<@Nullable Object> row) throws IOException {
        buffer.add(row);
        if (buffer.rows() == BATCH_ROWS) {
          batches.write(buffer.take());
        }
      }

      @Override
      public void finish() throws IOException {
        batches.write(buffer.take());
        batches.finish();
      }
    };
  }

  private static List<@Nullable Object> row(Batch batch, List<DataType> types, int row) {
    @Nullable Object[] values = new Object[types.size()];
    for (int column = 0; column < values.length; column++) {
      values[column] = JavaValues.get(batch.column(column), types.get(column), row);
    }
    return Arrays.asList(values);
  }
}
