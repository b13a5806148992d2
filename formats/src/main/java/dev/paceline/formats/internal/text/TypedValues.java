package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.LongColumn;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Collects a chunk's values of one spelling as longs.
 *
 * <p>A subclass takes runs of plainly written values in a tight loop of its own, and is handed each
 * of the others after a {@link ValueReader} has made sense of it.
 */
abstract sealed class TypedValues permits NumberValues, TimeValues, BooleanValues {
  final Spelling spelling;
  final @Nullable DataType declared;

  int traits;
  int maxScale;
  int maxWholeDigits;
  long[] values;
  int size;
  private final BitSet nulls = new BitSet();

  TypedValues(Spelling spelling, @Nullable DataType declared, long[] room) {
    this.spelling = spelling;
    this.declared = declared;

    this.values = room;
  }

  /**
   * Adds a field's values from a row on while they are plain, and returns the next row.
   *
   * @param decided whether the other spelling of the family is ruled out. Until it is, a value that
   *     says anything about it is not plain.
   */
  abstract int addPlain(FieldBlock block, int field, int firstRow, boolean decided);

  /** Adds the value that the reader holds, unless it does not fit the declared type. */
  abstract boolean add(ValueReader reader);

  abstract Column build(DataType type);

  /** The shape of the values, and whether they are right only under this spelling. */
  final Evidence evidence() {
    boolean ambiguous = (traits & Trait.AMBIGUOUS.bit()) != 0;
    return new Evidence(
        Spelling.ALL & ~(declared == null ? 0 : Spelling.TEXT.bit()),
        ambiguous ? spelling.bit() : Spelling.ALL,
        traits,
        maxScale,
        maxWholeDigits);
  }

  /** Makes room for more rows, which is a must before they are added. */
  void reserve(int rows) {
    if (size + rows > values.length) {
      values = Arrays.copyOf(values, Capacity.grown(values.length, (long) size + rows));
    }
  }

  final void addNulls(int count) {
    nulls.set(size, size + count);
    Arrays.fill(values, size, size + count, 0);
    size += count;
  }

  final long @Nullable [] validity() {
    return validity(nulls, size);
  }

  /** Turns a set of null rows into a column's validity bits, and uses the set up. */
  static long @Nullable [] validity(BitSet nulls, int size) {
    if (nulls.isEmpty()) {
      return null;
    }
    nulls.flip(0, size);
    return Arrays.copyOf(nulls.toLongArray(), Bits.words(size));
  }

  final IntegerColumn integers() {
    IntegerColumn column = IntegerColumn.narrowest(values, size, validity());
    return column instanceof LongColumn
        ? new LongColumn(Arrays.copyOf(values, size), size, column.validity())
        : column;
  }
}
