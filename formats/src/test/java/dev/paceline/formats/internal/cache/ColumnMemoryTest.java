package dev.paceline.formats.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.util.List;
import org.junit.jupiter.api.Test;

class ColumnMemoryTest {
  private static final Column COLUMN = new LongColumn(new long[1000], 1000, null);

  private final MemoryBudget budget = new MemoryBudget(10 * ColumnMemory.costOf(COLUMN));
  private final ColumnMemory.Area area = new ColumnMemory(budget).newArea();

  /** Reads some chunks in order, and returns how many were in memory. */
  private int scan(String table, int chunks) {
    int hits = 0;
    for (int chunk = 0; chunk < chunks; chunk++) {
      if (area.get(table + chunk, 0) != null) {
        hits++;
      } else {
        area.put(table + chunk, 0, new ColumnMemory.Held(COLUMN, DataType.BIGINT), COLUMN);
      }
    }
    return hits;
  }

  @Test
  void repeatedScansOfATableThatDoesNotFitKeepAllThatDoes() {
    assertThat(List.of(scan("a", 25), scan("a", 25), scan("a", 25))).containsExactly(0, 10, 10);
  }

  @Test
  void aTableDisplacesAnIdleOneWhenItIsReadAgain() {
    scan("idle", 10);
    assertThat(List.of(scan("b", 8), scan("b", 8), scan("b", 8))).containsExactly(0, 0, 8);
  }

  @Test
  void anOperatorGetsAllTheMemoryThatItAsksFor() {
    scan("a", 10);
    assertThat(budget.tryReserve(budget.limit())).isTrue();
    assertThat(scan("a", 10)).isZero();
  }
}
