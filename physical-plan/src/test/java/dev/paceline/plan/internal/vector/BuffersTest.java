package dev.paceline.plan.internal.vector;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.rdd.task.TaskContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BuffersTest {
  @Test
  void anArrayIsLentAgainOnlyAfterItsTaskEndsAndThenHoldsZeros() throws Exception {
    PausingTask first = new PausingTask();
    PausingTask second = new PausingTask();
    PausingTask third = new PausingTask();
    int[] ints = first.turn(Buffers::ints);
    long[] longs = first.turn(Buffers::longs);
    Arrays.fill(ints, 7);
    Arrays.fill(longs, 7);

    assertThat(second.turn(Buffers::ints)).isNotSameAs(ints);
    assertThat(second.turn(Buffers::longs)).isNotSameAs(longs);
    first.end();
    assertThat(Buffers.ints()).as("outside a task").isNotSameAs(ints);
    assertThat(third.turn(Buffers::ints)).isSameAs(ints).containsOnly(0);
    assertThat(third.turn(Buffers::longs)).isSameAs(longs).containsOnly(0);
    second.end();
    third.end();
  }

  @Test
  void aTaskThatAsksForEverMoreIsNotLentThemAll() throws Exception {
    int asked = 25 * Runtime.getRuntime().availableProcessors();
    PausingTask task = new PausingTask();

    List<int[]> arrays = task.turn(() -> Stream.generate(Buffers::ints).limit(asked).toList());

    assertThat(arrays.stream().distinct().count()).isEqualTo(asked);
    assertThat(task.loans).hasSizeLessThan(asked);
    task.end();
  }

  private static final class PausingTask extends TaskContext {
    final List<AutoCloseable> loans = new ArrayList<>();

    <T> T turn(Supplier<T> work) {
      setCurrent(this);
      try {
        return work.get();
      } finally {
        setCurrent(null);
      }
    }

    void end() throws Exception {
      for (AutoCloseable loan : loans) {
        loan.close();
      }
    }

    @Override
    public void addTaskCompletionListener(AutoCloseable resource) {
      loans.add(resource);
    }

    @Override
    public int partitionId() {
      return 0;
    }

    @Override
    public int attemptNumber() {
      return 0;
    }

    @Override
    public int stageId() {
      return 0;
    }

    @Override
    public void checkCancelled() {}
  }
}
