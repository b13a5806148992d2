package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.formats.RowWriter;
import java.io.IOException;

/** As a {@link RowWriter}, a batch at a time. */
public interface BatchWriter {
  void write(Batch batch) throws IOException;

  void finish() throws IOException;
}
