package dev.paceline.hadoop.internal.orc;

import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.TableFormat;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Apache ORC. */
public final class OrcFormat implements TableFormat {
  /** For {@link java.util.ServiceLoader}. */
  public OrcFormat() {}

  @Override
  public String name() {
    return "orc";
  }

  @Override
  public List<String> extensions() {
    return List.of("orc");
  }

  @Override
  public RowReader read(DataFile file, Map<String, String> options) throws IOException {
    return OrcRows.open(file);
  }
}
