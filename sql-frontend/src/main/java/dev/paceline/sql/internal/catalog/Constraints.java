package dev.paceline.sql.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.plan.internal.hash.RowHasher;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.statement.TableShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Enforces NOT NULL, PRIMARY KEY and UNIQUE on the rows of one table.
 *
 * <p>There is no index to keep in memory. The hashes of the new keys are sorted, as many at a time
 * as the budget allows, and looked up for each old row whose chunk could hold one of them. Values
 * are compared only where hashes are equal.
 */
final class Constraints {
  private static final int SHARES_OF_LIMIT = 8;
  private static final int MIN_HASHES = 1 << 17;
  private static final int MAX_HASHES = 1 << 27;
  private static final int SUSPECTS_AT_ONCE = 1 << 10;

  private final String table;
  private final TableShape shape;
  private final MemoryBudget budget;

  /** Hears of a row that has no null in its key. */
  private interface KeyVisitor {
    void visit(long hash, Batch keys, int row);
  }

  Constraints(String table, TableShape shape, MemoryBudget budget) {
    this.table = table;
    this.shape = shape;
    this.budget = budget;
  }

  void requireValues(Batch batch) {
    for (int column = 0; column < shape.schema().size(); column++) {
      Field field = shape.schema().field(column);
      if (!field.nullable() && batch.column(column).nullCount() > 0) {
        throw violation(
            "The column \"%s\" of \"%s\" cannot be NULL.".formatted(field.name(), table));
      }
    }
  }

  /** Checks new rows against one another, and against old ones whose keys are unique. */
  void requireUnique(List<? extends Chunk> old, List<? extends Chunk> added) {
    long rows = added.stream().mapToLong(Chunk::rowCount).sum();
    long room =
        Math.max(MIN_HASHES, Math.min(MAX_HASHES, budget.limit() / SHARES_OF_LIMIT / Long.BYTES));
    int passes = (int) ((rows + room - 1) / room);
    long bytes = 2 * Math.min(rows, room) * Long.BYTES;
    budget.overdraw(bytes);
    try {
      for (List<Integer> key : shape.keys()) {
        List<? extends Chunk> near = overlapping(old, added, key.get(0));
        for (int pass = 0; pass < passes; pass++) {
          requireUnique(key, near, added, sortedHashes(key, added, pass, passes, rows));
        }
      }
    } finally {
      budget.release(bytes);
    }
  }

  private List<? extends Chunk> overlapping(
      List<? extends Chunk> old, List<? extends Chunk> added, int column) {
    DataType type = shape.schema().type(column);
    Optional<ValueRange> span =
        added.stream()
            .map(chunk -> ColumnSummary.of(chunk.read(List.of(column)).column(0), type).range())
            .filter(Objects::nonNull)
            .reduce(ValueRange::union);
    return span.isEmpty()
        ? List.of()
        : old.stream()
            .filter(
                chunk -> chunk.range(column).map(range -> overlap(range, span.get())).orElse(true))
            .toList();
  }

  private static boolean overlap(ValueRange one, ValueRange other) {
    return ValueRange.compare(one.min(), other.max()) <= 0
        && ValueRange.compare(other.min(), one.max()) <= 0;
  }

  /** The hashes that fall to one pass. */
  private long[] sortedHashes(
      List<Integer> key, List<? extends Chunk> chunks, int pass, int passes, long rows) {
    long[][] hashes = {new long[(int) (passes == 1 ? rows : rows / passes * 17 / 16)]};
    int[] count = {0};
    forEachKey(
        key,
        chunks,
        (hash, keys, row) -> {
          if (Math.floorMod(hash >> Integer.SIZE, passes) == pass) {
            if (count[0] == hashes[0].length) {
              // Far more than chance would give, so the keys so far all but surely have a repeat.
              Arrays.sort(hashes[0]);
              requireUnique(key, List.of(), chunks, hashes[0]);
              hashes[0] = Arrays.copyOf(hashes[0], Capacity.grown(count[0], count[0] + 1L));
            }
            hashes[0][count[0]++] = hash;
          }
        });
    long[] found = Arrays.copyOf(hashes[0], count[0]);
    Arrays.sort(found);
    return found;
  }

  private void requireUnique(
      List<Integer> key, List<? extends Chunk> old, List<? extends Chunk> added, long[] hashes) {
    Set<Long> suspects = new HashSet<>();
    List<Chunk> all = Stream.concat(old.stream(), added.stream()).map(Chunk.class::cast).toList();
    LongConsumer suspect =
        hash -> {
          if (suspects.add(hash) && suspects.size() == SUSPECTS_AT_ONCE) {
            compareValues(key, all, suspects);
          }
        };
    for (int i = 1; i < hashes.length; i++) {
      if (hashes[i] == hashes[i - 1]) {
        suspect.accept(hashes[i]);
      }
    }
    forEachKey(
        key,
        old,
        (hash, keys, row) -> {
          if (Arrays.binarySearch(hashes, hash) >= 0) {
            suspect.accept(hash);
          }
        });
    if (!suspects.isEmpty()) {
      compareValues(key, all, suspects);
    }
  }

  /** Clears the suspects if their keys differ after all. */
  private void compareValues(List<Integer> key, List<Chunk> chunks, Set<Long> suspects) {
    Set<List<Object>> seen = new HashSet<>();
    forEachKey(
        key,
        chunks,
        (hash, keys, row) -> {
          if (!suspects.contains(hash)) {
            return;
          }
          List<Object> values = new ArrayList<>();
          for (int i = 0; i < key.size(); i++) {
            values.add(
                comparable(
                    requireNonNull(
                        JavaValues.get(keys.column(i), shape.schema().type(key.get(i)), row))));
          }
          if (!seen.add(values)) {
            throw violation(
                "The key %s of \"%s\" must be unique, but (%s) would occur twice."
                    .formatted(
                        shape.namesOf(key),
                        table,
                        values.stream().map(ValueText::format).collect(Collectors.joining(", "))));
          }
        });
    suspects.clear();
  }

  /** The two floating zeros are equal in SQL, but their boxes are not. */
  private static Object comparable(Object value) {
    if (value instanceof Float real) {
      return real + 0f;
    }
    return value instanceof Double real ? real + 0d : value;
  }

  private static void forEachKey(
      List<Integer> key, List<? extends Chunk> chunks, KeyVisitor visitor) {
    List<Integer> positions = IntStream.range(0, key.size()).boxed().toList();
    for (Chunk chunk : chunks) {
      Cancellation.checkpoint();
      Batch keys = chunk.read(key);
      long[] hashes = RowHasher.hashes(keys, positions);
      List<Column> nullable = keys.columns().stream().filter(Column::mayHaveNulls).toList();
      for (int row = 0; row < hashes.length; row++) {
        if (nullable.isEmpty() || isPresent(nullable, row)) {
          visitor.visit(hashes[row], keys, row);
        }
      }
    }
  }

  private static boolean isPresent(List<Column> columns, int row) {
    return columns.stream().noneMatch(column -> column.isNull(row));
  }

  private static QueryException violation(String message) {
    return new QueryException(ErrorCode.CONSTRAINT_VIOLATION, message + " Nothing was changed.");
  }
}
