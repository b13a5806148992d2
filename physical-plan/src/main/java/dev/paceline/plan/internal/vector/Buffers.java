package dev.paceline.plan.internal.vector;

import dev.paceline.rdd.task.TaskContext;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Working arrays of {@link Rows#MAX_COUNT} zeros, on loan until the running task ends. New arrays
 * lie in memory that no cache holds, and a short task would spend more time on them than on its
 * rows. Nothing that outlives the task may refer to one. Thread-safe.
 */
public final class Buffers {
  private static final int PER_CORE = 24;

  /** At most half a percent of the heap. */
  private static final int MAX_OF_EACH_KIND =
      (int)
          Math.min(
              (long) PER_CORE * Runtime.getRuntime().availableProcessors(),
              Runtime.getRuntime().maxMemory()
                  / 200
                  / (Integer.BYTES + Long.BYTES)
                  / Rows.MAX_COUNT);

  private static final Stock<int[]> INTS = new Stock<>(() -> new int[Rows.MAX_COUNT]);
  private static final Stock<long[]> LONGS = new Stock<>(() -> new long[Rows.MAX_COUNT]);

  private Buffers() {}

  public static int[] ints() {
    int[] buffer = INTS.lend();
    Arrays.fill(buffer, 0);
    return buffer;
  }

  public static long[] longs() {
    long[] buffer = LONGS.lend();
    Arrays.fill(buffer, 0);
    return buffer;
  }

  private static final class Stock<A> {
    private final Supplier<A> maker;
    private final Deque<A> free = new ArrayDeque<>();
    private int made;

    Stock(Supplier<A> maker) {
      this.maker = maker;
    }

    /** Once all are out, arrays are the collector's, so a long task cannot pile up loans. */
    A lend() {
      TaskContext task = TaskContext.get();
      A buffer = task == null ? null : take();
      if (task == null || buffer == null) {
        return maker.get();
      }
      task.addTaskCompletionListener(() -> giveBack(buffer));
      return buffer;
    }

    private synchronized @Nullable A take() {
      if (free.isEmpty() && made < MAX_OF_EACH_KIND) {
        made++;
        return maker.get();
      }
      return free.poll();
    }

    private synchronized void giveBack(A buffer) {
      free.push(buffer);
    }
  }
}
