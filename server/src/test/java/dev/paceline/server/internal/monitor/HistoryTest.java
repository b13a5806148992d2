package dev.paceline.server.internal.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private record Running(Integer report) implements History.Entry<Integer> {
    @Override
    public boolean hasEnded() {
      return false;
    }
  }

  private final History<Integer> history = new History<>(4);

  @Test
  void theOldestEndedWorkGoesFirstAndRunningWorkStays() {
    history.put(0, new Running(0));
    IntStream.rangeClosed(1, 100).forEach(id -> history.put(id, new History.Recorded<>(id)));

    assertThat(history.newestFirst()).containsExactly(100, 99, 98, 0);

    history.compact(report -> 10, 15);
    assertThat(history.newestFirst()).containsExactly(100, 99, 0);
  }
}
