package dev.paceline.plan.internal.vector;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextColumn;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Copies rows into batches of bounded size. A join may repeat one long text in every row. */
final class Materializer {
  private static final int MAX_TEXT_BYTES = 4 << 20;

  /** Coded texts of this length count in full, as the writers of files spell them out. */
  private static final int LONG_ENTRY_BYTES = 256;

  private final Supplier<@Nullable Rows> input;
  private @Nullable Rows rows;
  private int copied;
  private int rowsPerBatch;

  Materializer(Supplier<@Nullable Rows> input) {
    this.input = input;
  }

  @Nullable Batch next() {
    if (rows == null) {
      Rows fresh = input.get();
      if (fresh == null) {
        return null;
      }
      long bytes = likelyTextBytes(fresh);
      if (bytes <= MAX_TEXT_BYTES) {
        return fresh.materialize();
      }
      rows = fresh;
      copied = 0;
      rowsPerBatch = (int) Math.max(1, (long) fresh.count() * MAX_TEXT_BYTES / bytes);
    }
    int count = Math.min(rowsPerBatch, rows.count() - copied);
    Batch batch = rows.gather(IntStream.range(copied, copied + count).toArray(), count);
    copied += count;
    rows = copied == rows.count() ? null : rows;
    return batch;
  }

  /** By each column's average, since the lengths of the chosen rows would take a pass to add. */
  private static long likelyTextBytes(Rows rows) {
    long bytes = 0;
    for (int i = 0; i < rows.width(); i++) {
      Column column = rows.vector(i).column();
      if (column instanceof TextColumn text) {
        bytes += Batches.textBytes(text) * rows.count() / Math.max(1, text.length());
      } else if (column instanceof DictionaryColumn encoded) {
        long perEntry = Batches.textBytes(encoded.dictionary()) / encoded.dictionary().length();
        bytes += perEntry < LONG_ENTRY_BYTES ? 0 : perEntry * rows.count();
      }
    }
    return bytes;
  }
}
