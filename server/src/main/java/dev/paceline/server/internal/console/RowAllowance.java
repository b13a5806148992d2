package dev.paceline.server.internal.console;

import dev.paceline.jdbc.internal.service.Cursor;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;

/** Bounds the text of the results that are being read for pages, each and together. Thread-safe. */
final class RowAllowance {
  private static final int FULL_SHARES = 4;

  private final long totalBytes;
  private final AtomicInteger readers = new AtomicInteger();

  RowAllowance(long totalBytes) {
    this.totalBytes = totalBytes;
  }

  ShownRows read(Cursor cursor) throws IOException {
    readers.incrementAndGet();
    try {
      return ShownRows.read(cursor, () -> totalBytes / Math.max(FULL_SHARES, readers.get()));
    } finally {
      readers.decrementAndGet();
    }
  }
}
