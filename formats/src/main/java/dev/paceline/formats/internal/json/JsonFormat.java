package dev.paceline.formats.internal.json;

import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.RowWriter;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.typed.FormatOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** JSON: records one after another, or in an array. */
public final class JsonFormat implements TableFormat {
  /** For {@link java.util.ServiceLoader}. */
  public JsonFormat() {}

  @Override
  public String name() {
    return "json";
  }

  @Override
  public List<String> extensions() {
    return List.of("json", "jsonl", "ndjson");
  }

  @Override
  public List<String> readOptions() {
    return List.of("all_varchar");
  }

  @Override
  public List<String> writeOptions() {
    return List.of("array");
  }

  @Override
  public RowReader read(DataFile file, Map<String, String> options) throws IOException {
    return JsonRows.open(file, FormatOptions.flag(options, "all_varchar", false));
  }

  @Override
  public RowWriter write(OutputStream out, List<ColumnSpec> columns, Map<String, String> options)
      throws IOException {
    return JsonRowWriter.start(out, columns, FormatOptions.flag(options, "array", false));
  }
}
