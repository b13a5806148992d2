package dev.paceline.formats;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the rows of one file, in order. Used by one thread. */
public interface RowWriter {
  /** The list is reused. An interval comes as text, in a VARCHAR column. */
  void write(List<@Nullable Object> row) throws IOException;

  /** Writes whatever is left. It is not called if the query or a write has failed. */
  void finish() throws IOException;
}
