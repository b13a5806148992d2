package dev.paceline.plan.internal.spill;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DictionaryColumn;
import org.jspecify.annotations.Nullable;

/**
 * Measures the heap that a series of batches keeps alive. A dictionary counts whole, however few of
 * its entries are used, but only once for neighbours that share it.
 */
public final class BatchMeter {
  /** The headers of a column and its arrays, which matter where a filter leaves few rows. */
  private static final int BYTES_PER_COLUMN = 64;

  private @Nullable Batch previous;

  public static long objectBytes(Batch batch) {
    return BYTES_PER_COLUMN * (batch.columns().size() + 1L);
  }

  /** What the batch adds to those before it. */
  public long add(Batch batch) {
    long bytes = batch.sizeInBytes() + objectBytes(batch);
    for (int i = 0; previous != null && i < batch.columns().size(); i++) {
      if (batch.column(i) instanceof DictionaryColumn encoded
          && previous.column(i) instanceof DictionaryColumn before
          && encoded.dictionary() == before.dictionary()) {
        bytes -= encoded.dictionary().sizeInBytes();
      }
    }
    previous = batch;
    return bytes;
  }
}
