package dev.paceline.formats;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of one file, in order. Used by one thread, and closed however the reading ends. */
public interface RowReader extends Closeable {
  List<ColumnSpec> columns();

  /**
   * The next row, or null after the last. The list may be reused. In a VARCHAR column, a Map or
   * List of values becomes JSON text, and a byte array becomes text with {@code \xNN} escapes.
   */
  @Nullable List<? extends @Nullable Object> next() throws IOException;

  /** What was skipped or assumed, a sentence or two each. Asked for after the last row. */
  default List<String> warnings() {
    return List.of();
  }

  @Override
  default void close() throws IOException {}
}
