package dev.paceline.formats.internal.csv;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.formats.internal.cache.ChunkOrigin;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.source.Content;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.text.ArrayPool;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a chunk again from its text, when it is neither in memory nor in the column cache.
 * Thread-safe.
 */
public final class ChunkRescanner implements ChunkOrigin {
  private static final int MAX_PARKED = 8;

  private final ScanPlan plan;

  /**
   * Streams of a packed file by the offsets at which they stand. Without them, reading all chunks
   * would unpack the file's start once for each.
   */
  private transient @Nullable TreeMap<Long, InputStream> parked;

  public ChunkRescanner(ScanPlan plan) {
    this.plan = plan;
  }

  @Override
  public List<String> names() {
    return plan.names();
  }

  @Override
  public Batch remake(StoredChunk chunk) {
    Content content = plan.layout().content();
    try {
      checkCurrent();
      InputStream stream = openAt(chunk.start());
      long length = chunk.end() - chunk.start();
      InputStream text =
          BoundedInputStream.builder().setInputStream(stream).setMaxCount(length).get();
      int capacity = (int) Math.min(Window.USUAL_CAPACITY, length + 1);
      Batch batch =
          new Scanner(plan, text, chunk.start(), FooterFinder.NONE, capacity, new ArrayPool())
              .rescan(chunk.rows());
      checkCurrent();
      if (!content.isSeekable()) {
        park(chunk.end(), stream);
      }
      return batch;
    } catch (IOException e) {
      throw content.failure(e);
    }
  }

  @Override
  public List<String> hosts(StoredChunk chunk) {
    return plan.layout().content().isSeekable()
        ? plan.file().hosts((chunk.start() + chunk.end()) / 2)
        : plan.file().hosts();
  }

  private void checkCurrent() {
    if (!plan.file().isCurrent()) {
      throw new FileChangedException(plan.file().name());
    }
  }

  private InputStream openAt(long offset) throws IOException {
    Map.Entry<Long, InputStream> nearest = unpark(offset);
    if (nearest == null) {
      return plan.layout().content().open(offset, ReadProgress.NONE);
    }
    nearest.getValue().skipNBytes(offset - nearest.getKey());
    return nearest.getValue();
  }

  private synchronized Map.@Nullable Entry<Long, InputStream> unpark(long offset) {
    Map.Entry<Long, InputStream> nearest = parked == null ? null : parked.floorEntry(offset);
    if (parked != null && nearest != null) {
      parked.remove(nearest.getKey());
    }
    return nearest;
  }

  /** A stream holds no file, so one that is dropped is simply collected. */
  private synchronized void park(long offset, InputStream stream) {
    if (plan.file().stamp().size() > Window.USUAL_CAPACITY) {
      parked = parked == null ? new TreeMap<>() : parked;
      parked.put(offset, stream);
      if (parked.size() > MAX_PARKED) {
        parked.pollLastEntry();
      }
    }
  }
}
