package dev.paceline.formats.internal.arrow;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.internal.typed.BatchWriter;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.formats.internal.typed.ColumnarFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** Arrow's IPC file form, also known as Feather. Reading takes the stream form too. */
public sealed class ArrowFormat implements ColumnarFormat {
  static final String MAGIC = "ARROW1";

  /** Starts every message, before the length of its metadata. */
  static final int MARKER = -1;

  /** The same, but it writes the stream form. */
  public static final class Streamed extends ArrowFormat {
    /** For {@link java.util.ServiceLoader}. */
    public Streamed() {}

    @Override
    public String name() {
      return "arrows";
    }

    @Override
    public List<String> extensions() {
      return List.of("arrows");
    }
  }

  /** For {@link java.util.ServiceLoader}. */
  public ArrowFormat() {}

  @Override
  public String name() {
    return "arrow";
  }

  @Override
  public List<String> extensions() {
    return List.of("arrow", "feather", "ipc");
  }

  @Override
  public final ColumnarFile describe(DataFile file, Map<String, String> options)
      throws IOException {
    return Messages.read(file);
  }

  @Override
  public final BatchWriter writeBatches(
      OutputStream out, Schema schema, Map<String, String> options) throws IOException {
    return ArrowWriter.start(out, schema, !(this instanceof Streamed));
  }
}
