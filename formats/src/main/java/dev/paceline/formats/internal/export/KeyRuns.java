package dev.paceline.formats.internal.export;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Cuts batches where their keys change. As an iterator, it gives the rest of the current run. */
final class KeyRuns implements Iterator<Batch> {
  private final Iterator<Batch> input;
  private final Schema schema;
  private final List<Integer> keys;
  private final List<Integer> others;
  private Batch batch = new Batch(List.of(), 0);
  private int row;
  private List<@Nullable Object> current = List.of();

  KeyRuns(Iterator<Batch> input, Schema schema, List<Integer> keys, List<Integer> others) {
    this.input = input;
    this.schema = schema;
    this.keys = keys;
    this.others = others;
  }

  /** Starts the next run, once the one before is used up. Null after the last. */
  @Nullable List<@Nullable Object> nextKey() {
    if (!hasRow()) {
      return null;
    }
    current = keyOf(row);
    return current;
  }

  @Override
  public boolean hasNext() {
    return hasRow() && keyOf(row).equals(current);
  }

  /** The columns that are not keys. */
  @Override
  public Batch next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    int from = row;
    while (row < batch.rowCount() && keyOf(row).equals(current)) {
      row++;
    }
    return new Batch(others.stream().map(batch::column).toList(), batch.rowCount())
        .slice(from, row);
  }

  private boolean hasRow() {
    while (row == batch.rowCount() && input.hasNext()) {
      batch = input.next();
      row = 0;
    }
    return row < batch.rowCount();
  }

  private List<@Nullable Object> keyOf(int at) {
    List<@Nullable Object> key = new ArrayList<>(keys.size());
    for (int column : keys) {
      key.add(JavaValues.get(batch.column(column), schema.type(column), at));
    }
    return key;
  }
}
