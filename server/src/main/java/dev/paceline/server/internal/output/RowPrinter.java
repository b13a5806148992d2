package dev.paceline.server.internal.output;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a result's rows in order, then its end. */
public interface RowPrinter {
  void row(List<? extends @Nullable String> values) throws IOException;

  void end() throws IOException;
}
