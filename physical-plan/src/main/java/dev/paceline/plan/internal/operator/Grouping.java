package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.plan.internal.hash.GroupTable;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gives each row of an aggregation a group number, and remembers the groups' keys. */
interface Grouping {
  int size();

  void assign(Rows rows, int[] groups);

  List<Column> keys();

  /** Makes room for so many groups at once, if it has arrays that would grow by doubling. */
  default void reserve(int groups) {}

  /** One group for equal keys; or with no keys, one for all rows, even if there are none. */
  static Grouping byKey(List<Integer> keys, List<DataType> types) {
    return keys.isEmpty() ? new Single() : new Hashed(new GroupTable(keys, types));
  }

  /** A group for every row. It stands in where hashing has been seen to merge next to nothing. */
  static Grouping rowByRow(List<Integer> keys, List<DataType> types) {
    return new Separate(keys, types);
  }

  /** A group for each run of equal values in the only key column, which needs no table. */
  static Grouping byRun(int key) {
    return new Runs(key);
  }

  /** The group numbers stay the zeros that they start as. */
  record Single() implements Grouping {
    @Override
    public int size() {
      return 1;
    }

    @Override
    public void assign(Rows rows, int[] groups) {}

    @Override
    public List<Column> keys() {
      return List.of();
    }
  }

  record Hashed(GroupTable table) implements Grouping {
    @Override
    public int size() {
      return table.size();
    }

    @Override
    public void assign(Rows rows, int[] groups) {
      table.assign(rows, groups);
    }

    @Override
    public List<Column> keys() {
      return table.keys();
    }
  }

  final class Runs implements Grouping {
    private final int column;
    private final long[] values = Buffers.longs();
    private long[] keys = {};
    private int size;

    private Runs(int column) {
      this.column = column;
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public void reserve(int groups) {
      if (groups > keys.length) {
        keys = Arrays.copyOf(keys, Capacity.grown(keys.length, groups));
      }
    }

    @Override
    public void assign(Rows rows, int[] groups) {
      int count = rows.count();
      rows.vector(column).readLongs(count, values);
      reserve(Capacity.checked(size + (long) count));
      int group = size - 1;
      long previous = size == 0 ? ~values[0] : keys[group];
      for (int i = 0; i < count; i++) {
        long change = values[i] ^ previous;
        previous = values[i];
        group += (int) ((change | -change) >>> 63);
        keys[group] = previous;
        groups[i] = group;
      }
      size = group + 1;
    }

    @Override
    public List<Column> keys() {
      return List.of(IntegerColumn.narrowest(keys, size, null));
    }
  }

  final class Separate implements Grouping {
    private final List<Integer> columns;
    private final List<DataType> types;
    private final List<Batch> keys = new ArrayList<>();
    private int size;

    private Separate(List<Integer> columns, List<DataType> types) {
      this.columns = columns;
      this.types = types;
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public void assign(Rows rows, int[] groups) {
      keys.add(
          new Batch(
              columns.stream()
                  .map(column -> rows.vector(column).materialize(rows.count()))
                  .toList(),
              rows.count()));
      for (int i = 0; i < rows.count(); i++) {
        groups[i] = size + i;
      }
      size += rows.count();
    }

    @Override
    public List<Column> keys() {
      return Batch.concat(types, keys).columns();
    }
  }
}
