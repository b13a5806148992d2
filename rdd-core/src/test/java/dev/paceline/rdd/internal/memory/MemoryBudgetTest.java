package dev.paceline.rdd.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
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
  void budgetsOfOneJvmShareTheHeapAndTakeFromOneAnothersCaches() {
    long limit = Long.MAX_VALUE / 8;
    long most = limit / 4 * 3;
    try (MemoryBudget first = MemoryBudget.sharingHeap(limit);
        MemoryBudget second = MemoryBudget.sharingHeap(limit)) {
      assertThat(first.tryReserve(most)).isTrue();
      assertThat(second.tryReserve(most)).isFalse();

      first.addCache(
          bytes -> {
            long held = first.used();
            first.release(held);
            return held;
          });
      assertThat(second.tryReserve(most)).isTrue();
      assertThat(first.used()).isZero();
    }
  }

  @Test
  void aBoundedCacheCountsAndDropsTheLeastRecentlyUsed() {
    MemoryBudget roomy = new MemoryBudget(64 << 20);
    BoundedCache<Integer, String> cache = BoundedCache.within(roomy);
    for (int key = 0; key < 6; key++) {
      cache.put(key, "value", 1 << 20);
      cache.get(0);
    }
    assertThat(IntStream.range(0, 6).filter(key -> cache.get(key) != null))
        .containsExactly(0, 3, 4, 5);
    assertThat(roomy.free()).isEqualTo(60 << 20);
    cache.clear();
    assertThat(roomy.free()).isEqualTo(64 << 20);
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
