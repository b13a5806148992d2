package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.ChunkIterator;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.io.ElementChunk;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Elements written to a task's spill file, to be read back in order any number of times. */
final class Run {
  /** Small, because many runs are written or merged at once, each with a chunk in memory. */
  private static final int CHUNK_BYTES = 64 << 10;

  private final Task task;
  private final ScratchFile file;
  private final Codec codec;
  private final ChunkBuilder open = new ChunkBuilder(CHUNK_BYTES);
  private final List<ElementChunk> chunks = new ArrayList<>();

  Run(Task task, ScratchFile file) {
    this.task = task;
    this.file = file;
    this.codec = task.codecs().forScratch();
  }

  /** Writes all of {@code elements} to a file of their own. */
  static Run of(Task task, String operator, Iterator<?> elements) {
    try (ScratchFile file = task.newSpillFile(operator)) {
      Run run = new Run(task, file);
      SizeSampler sampler = new SizeSampler();
      elements.forEachRemaining(element -> run.add(element, sampler.sizeOf(element)));
      run.flush();
      return run;
    }
  }

  void add(@Nullable Object element, long size) {
    if (open.add(element, size)) {
      flush();
    }
  }

  /** Writes what is still in memory. Must precede {@link #read}. */
  void flush() {
    if (!open.isEmpty()) {
      task.checkCancelled();
      chunks.add(file.append(open.build(), codec));
    }
  }

  <T> Iterator<T> read() {
    Iterator<ElementChunk> rest = chunks.iterator();
    return new ChunkIterator<>(task, () -> rest.hasNext() ? rest.next().elements(codec) : null);
  }
}
