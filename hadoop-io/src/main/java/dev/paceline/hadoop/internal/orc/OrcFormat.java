package dev.paceline.hadoop.internal.orc;

import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.RowWriter;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.typed.ColumnSpecs;
import dev.paceline.formats.internal.typed.FormatOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.orc.CompressionKind;

/** Apache ORC. */
public final class OrcFormat implements TableFormat {
  private static final String COMPRESSION = "compression";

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

  @Override
  public List<String> writeOptions() {
    return List.of(COMPRESSION);
  }

  @Override
  public RowWriter write(OutputStream out, List<ColumnSpec> columns, Map<String, String> options)
      throws IOException {
    String codec = FormatOptions.choice(options, COMPRESSION, "snappy", "zstd", "zlib", "none");
    return new OrcRowWriter(
        out,
        ColumnSpecs.toSchema(columns),
        CompressionKind.valueOf(codec.toUpperCase(Locale.ROOT)));
  }
}
