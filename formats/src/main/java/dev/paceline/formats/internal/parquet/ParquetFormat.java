package dev.paceline.formats.internal.parquet;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.BatchWriter;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.formats.internal.typed.ColumnarFormat;
import dev.paceline.formats.internal.typed.FormatOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** Apache Parquet. */
public final class ParquetFormat implements ColumnarFormat {
  static final String MAGIC = "PAR1";

  /** For {@link java.util.ServiceLoader}. */
  public ParquetFormat() {}

  @Override
  public String name() {
    return "parquet";
  }

  @Override
  public List<String> extensions() {
    return List.of("parquet", "parq", "pq");
  }

  @Override
  public List<String> readOptions() {
    return List.of("binary_as_string");
  }

  @Override
  public List<String> writeOptions() {
    return List.of("compression", "row_group_size");
  }

  @Override
  public ColumnarFile describe(DataFile file, Map<String, String> options) throws IOException {
    return Footer.read(file, FormatOptions.flag(options, "binary_as_string", false));
  }

  @Override
  public BatchWriter writeBatches(OutputStream out, Schema schema, Map<String, String> options)
      throws IOException {
    return ParquetWriter.start(out, schema, options);
  }
}
