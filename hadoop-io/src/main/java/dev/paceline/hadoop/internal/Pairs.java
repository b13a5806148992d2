package dev.paceline.hadoop.internal;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes an iterator of a record reader. */
final class Pairs {
  /** Gives the next pair, or null after the last. */
  @FunctionalInterface
  interface Supply<K, V> {
    @Nullable Pair<K, V> next() throws IOException, InterruptedException;
  }

  private Pairs() {}

  static <K, V> Iterator<Pair<K, V>> from(TaskContext task, Supply<K, V> supply) {
    return Stream.generate(() -> next(task, supply))
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .iterator();
  }

  private static <K, V> Optional<Pair<K, V>> next(TaskContext task, Supply<K, V> supply) {
    task.checkCancelled();
    try {
      return Optional.ofNullable(supply.next());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UncheckedIOException(new InterruptedIOException());
    }
  }
}
