package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.KeyValue;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.ScratchFile;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keys and values on disk, divided by hash so that each bucket can be worked on alone. A bucket
 * keeps the order of arrival. One that is still too large is divided again at the next level.
 */
final class Buckets {
  static final int COUNT = 16;

  /** Keys that have shared a bucket this often have the same hash code, and never will part. */
  static final int MAX_LEVEL = 8;

  record Entry<K, V>(K key, V value) implements KeyValue<K, V> {}

  private final int level;
  private final ScratchFile file;
  private final List<Run> runs = new ArrayList<>();
  private final SizeSampler keySizes = new SizeSampler();
  private final SizeSampler valueSizes = new SizeSampler();

  Buckets(Task task, int level) {
    this.level = level;
    this.file = task.newSpillFile("an operation by key");
    for (int i = 0; i < COUNT; i++) {
      runs.add(new Run(task, file));
    }
  }

  void add(@Nullable Object key, @Nullable Object value) {
    long hash = Keys.scramble(Keys.hashCode(key) + ((long) level << 32));
    Run run = runs.get((int) hash & (COUNT - 1));
    run.add(key, keySizes.sizeOf(key));
    run.add(value, valueSizes.sizeOf(value));
  }

  /** Ends the writing. */
  void finish() {
    runs.forEach(Run::flush);
    file.close();
  }

  <K, V> Iterator<KeyValue<K, V>> read(int bucket) {
    Iterator<Object> flat = runs.get(bucket).read();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return flat.hasNext();
      }

      @Override
      public KeyValue<K, V> next() {
        return new Entry<>(Elements.cast(flat.next()), Elements.cast(flat.next()));
      }
    };
  }

  /** Returns the results for each bucket in turn, working on one only when it is reached. */
  static <R> Iterator<R> eachInTurn(Function<Integer, Iterator<R>> work, Origin origin) {
    return Iterators.flatMap(IntStream.range(0, COUNT).iterator(), work, origin);
  }
}
