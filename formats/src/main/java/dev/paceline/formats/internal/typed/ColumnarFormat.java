package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.RowWriter;
import dev.paceline.formats.TableFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/**
 * A format whose files already hold columns. Tables read them where they are, a slice of a column
 * at a time, and no value is boxed on its way in or out. The rows of {@link TableFormat} are a
 * view.
 */
public interface ColumnarFormat extends TableFormat {
  /** Reads what the file says about itself, but none of its values. */
  ColumnarFile describe(DataFile file, Map<String, String> options) throws IOException;

  BatchWriter writeBatches(OutputStream out, Schema schema, Map<String, String> options)
      throws IOException;

  @Override
  default RowReader read(DataFile file, Map<String, String> options) throws IOException {
    return RowViews.reader(describe(file, options), file);
  }

  @Override
  default RowWriter write(OutputStream out, List<ColumnSpec> columns, Map<String, String> options)
      throws IOException {
    Schema schema = ColumnSpecs.toSchema(columns);
    return RowViews.writer(schema, writeBatches(out, schema, options));
  }
}
