package dev.paceline.columnar.internal;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Immutable values in primitive arrays on the heap, in Arrow's layout.
 *
 * <p>A column does not know its SQL type, and two columns of one type may be encoded differently.
 * Arrays are shared rather than copied, so nobody may write to them; they may be longer than the
 * column. The slot of a null holds zero, empty text or code zero, so a loop can read a value before
 * it looks at the validity bit.
 */
public abstract sealed class Column implements Serializable
    permits IntegerColumn, WideColumn, DoubleColumn, TextColumn, DictionaryColumn {
  private final int length;
  private final long @Nullable [] validity;

  Column(int length, long @Nullable [] validity) {
    this.length = length;
    this.validity = validity;
  }

  public final int length() {
    return length;
  }

  /** A set bit for each value that is present. May be null if all are. */
  public final long @Nullable [] validity() {
    return validity;
  }

  public final boolean mayHaveNulls() {
    return validity != null;
  }

  public final boolean isNull(int row) {
    return validity != null && !Bits.get(validity, row);
  }

  public final int nullCount() {
    return validity == null ? 0 : length - Bits.count(validity, length);
  }

  /** The heap that the arrays take. */
  public final long sizeInBytes() {
    return valueBytes() + (validity == null ? 0 : 8L * validity.length);
  }

  /** Copies the first {@code count} of the given rows. */
  public abstract Column gather(int[] rows, int count);

  /** The rows from {@code from} up to but not including {@code to}. */
  public final Column slice(int from, int to) {
    return from == 0 && to == length ? this : copyRange(from, to);
  }

  abstract Column copyRange(int from, int to);

  abstract long valueBytes();

  final long @Nullable [] copyValidity(int from, int to) {
    if (validity == null) {
      return null;
    }
    long[] copy = new long[Bits.words(to - from)];
    for (int word = 0; word < copy.length; word++) {
      int source = (from >>> 6) + word;
      boolean straddles = (from & 63) != 0 && source + 1 < validity.length;
      copy[word] = validity[source] >>> from | (straddles ? validity[source + 1] << -from : 0);
    }
    return copy;
  }

  final long @Nullable [] gatherValidity(int[] rows, int count) {
    if (validity == null) {
      return null;
    }
    long[] gathered = new long[Bits.words(count)];
    for (int i = 0; i < count; i++) {
      gathered[i >>> 6] |= ((validity[rows[i] >>> 6] >>> rows[i]) & 1) << i;
    }
    return gathered;
  }
}
