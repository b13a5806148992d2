package dev.paceline.plan.internal.lower;

import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.rdd.internal.lineage.Shared;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some of a table's chunks. It travels as their numbers, so that a cluster is sent the table's
 * description once rather than with every task, and its tasks share the table's dictionaries.
 */
final class ChunkSelection extends AbstractList<Chunk> implements Serializable {
  private final Shared<List<Chunk>> table;

  /** Null if all chunks are selected. */
  private final int @Nullable [] numbers;

  /** The selected chunks must be in the table's order. */
  ChunkSelection(List<Chunk> table, List<Chunk> selected) {
    this.table = new Shared<>(table);
    numbers = selected.size() == table.size() ? null : new int[selected.size()];
    for (int i = 0, number = 0; numbers != null && i < numbers.length; number++) {
      if (isSame(table.get(number), selected.get(i))) {
        numbers[i++] = number;
      }
    }
  }

  private ChunkSelection(Shared<List<Chunk>> table, int[] numbers) {
    this.table = table;
    this.numbers = numbers;
  }

  ChunkSelection keeping(Predicate<Chunk> wanted) {
    return new ChunkSelection(
        table,
        IntStream.range(0, size()).filter(i -> wanted.test(get(i))).map(this::numberOf).toArray());
  }

  long rowCount() {
    long rows = 0;
    for (Chunk chunk : this) {
      rows += chunk.rowCount();
    }
    return rows;
  }

  @SuppressWarnings("ReferenceEquality") // Equal chunks in memory would be compared row by row.
  private static boolean isSame(Chunk one, Chunk other) {
    return one == other;
  }

  @Override
  public Chunk get(int index) {
    return table.value().get(numberOf(index));
  }

  @Override
  public int size() {
    return numbers == null ? table.value().size() : numbers.length;
  }

  /** Where one of the selected rows lies in the table, from 0 to 1. */
  double positionOf(long row) {
    long end = 0;
    for (int index = 0; index < size(); index++) {
      end += get(index).rowCount();
      if (end > row) {
        return (numberOf(index) + 0.5) / table.value().size();
      }
    }
    return 0;
  }

  private int numberOf(int index) {
    return numbers == null ? index : numbers[index];
  }
}
