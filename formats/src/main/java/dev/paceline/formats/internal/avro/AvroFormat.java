package dev.paceline.formats.internal.avro;

import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.TableFormat;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Apache Avro. */
public final class AvroFormat implements TableFormat {
  /** For {@link java.util.ServiceLoader}. */
  public AvroFormat() {}

  @Override
  public String name() {
    return "avro";
  }

  @Override
  public List<String> extensions() {
    return List.of("avro");
  }

  @Override
  public RowReader read(DataFile file, Map<String, String> options) throws IOException {
    return AvroRows.open(file);
  }
}
