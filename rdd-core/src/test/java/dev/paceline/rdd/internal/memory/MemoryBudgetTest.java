package dev.paceline.rdd.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private final MemoryBudget budget = new MemoryBudget(100);
  private final List<String> evicted = new ArrayList<>();

  private Evictable holding(String name, long bytes) {
    assertThat(budget.tryReserve(bytes)).isTrue();
    AtomicLong held = new AtomicLong(bytes);
    return wanted -> {
      long freed = held.getAndSet(0);
      if (freed > 0) {
        evicted.add(name);
        budget.release(freed);
      }
      return freed;
    };
  }

  @Test
  void cachesGiveWayBeforeShufflesAndThenRequestsAreRefused() {
    budget.addSpillable(holding("shuffle", 40));
    budget.addCache(holding("cache", 40));
    assertThat(budget.tryReserve(50)).isTrue();
    assertThat(evicted).containsExactly("cache");
    assertThat(budget.tryReserve(50)).isTrue();
    assertThat(evicted).containsExactly("cache", "shuffle");
    assertThat(budget.tryReserve(1)).isFalse();
    assertThat(budget.used()).isEqualTo(100);
  }

  @Test
  void requestThatCanNeverFitEvictsNothing() {
    budget.addCache(holding("cache", 40));
    assertThat(budget.tryReserve(101)).isFalse();
    assertThat(evicted).isEmpty();
  }
}
