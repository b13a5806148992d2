package dev.paceline.formats.internal.text;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DoubleColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.io.EightBytes;
import dev.paceline.formats.internal.table.Widening;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects numbers. Each keeps its own scale until the chunk ends, so a fraction that comes late
 * costs no second look at the text.
 */
final class NumberValues extends TypedValues {
  /** In place of a scale: the value is the bits of a double. */
  private static final byte DOUBLE_BITS = -1;

  /** In place of a scale: the value is an index into {@link #large}. */
  private static final byte LARGE = -2;

  private static final long ZEROS = EightBytes.repeat('0');
  private static final int MAX_DIGITS_EXACT_IN_DOUBLE = 15;

  private final char decimalMark;

  /** Plain values with more places than this are left to {@link #add}, which checks them. */
  private final int maxPlainScale;

  /** Likewise for the digits before the mark. */
  private final int maxPlainWholeDigits;

  private final List<BigDecimal> large = new ArrayList<>();
  private byte[] scales;

  NumberValues(Spelling spelling, @Nullable DataType declared, long[] room) {
    super(spelling, declared, room);
    scales = new byte[room.length];
    decimalMark = spelling == Spelling.COMMA_NUMBER ? ',' : '.';
    boolean bounded = declared != null && declared.isExactNumeric();
    maxPlainScale = declared != null && bounded ? declared.scale() : Integer.MAX_VALUE;
    maxPlainWholeDigits =
        Math.min(
            MAX_DIGITS_EXACT_IN_DOUBLE,
            declared != null && bounded ? safeWholeDigits(declared) : Integer.MAX_VALUE);
  }

  /** How many digits before the mark always fit a type. */
  private static int safeWholeDigits(DataType type) {
    return type.isDecimal()
        ? type.precision() - type.scale()
        : Long.toString(1L << (bits(type) - 2)).length() - 1;
  }

  private static int bits(DataType integer) {
    return switch (integer.kind()) {
      case TINYINT -> Byte.SIZE;
      case SMALLINT -> Short.SIZE;
      case INTEGER -> Integer.SIZE;
      default -> Long.SIZE;
    };
  }

  @Override
  void reserve(int rows) {
    super.reserve(rows);
    if (scales.length < values.length) {
      scales = Arrays.copyOf(scales, values.length);
    }
  }

  /** Takes a minus sign, up to 15 digits and one decimal mark. */
  @Override
  int addPlain(FieldBlock block, int field, int firstRow, boolean decided) {
    int row = firstRow;
    while (row < block.rows && addOne(block, field, row, decided)) {
      row = addLikeLast(block, field, row + 1);
    }
    return row;
  }

  /**
   * Takes the values of up to eight characters that have as many places as the last one. Their
   * lengths and signs cannot be predicted, so nothing here branches on them.
   */
  private int addLikeLast(FieldBlock block, int field, int firstRow) {
    int scale = scales[size - 1];
    int tail = scale == 0 ? 0 : scale + 1;
    if (tail >= Long.BYTES) {
      return firstRow;
    }
    int markShift = Long.SIZE - Byte.SIZE * tail;
    long mark = scale == 0 ? 0 : 0xFFL << markShift;
    long beforeMark = scale == 0 ? 0 : (1L << markShift) - 1;
    long expected = EightBytes.repeat(decimalMark ^ '0') & mark;
    int mostWholeDigits = Math.min(Long.BYTES - tail, maxPlainWholeDigits);
    byte[] bytes = block.bytes;
    long[] out = values;
    int rowToIndex = size - firstRow;
    int widest = 0;
    int row = firstRow;
    for (int rows = block.rows; row < rows; row++) {
      int start = block.start(row, field);
      int minus = (((bytes[start] & 0xFF) ^ '-') - 1) >>> 31;
      int length = block.end(row, field) - start - minus;
      int wholeDigits = length - tail;
      long text = EightBytes.at(bytes, start + minus) ^ ZEROS;
      // The shift drops what follows the number, and puts zeros before it.
      long digits = (text << (Long.SIZE - Byte.SIZE * length)) ^ expected;
      int leadingZero = (((int) text & 0xFF) - 1) & (1 - wholeDigits);
      int misshapen = ((wholeDigits - 1) | (mostWholeDigits - wholeDigits) | leadingZero) >>> 31;
      if ((nonDigits(digits) | (digits & mark) | misshapen) != 0) {
        break;
      }
      long magnitude = toNumber((digits & beforeMark) << Byte.SIZE | (digits & ~beforeMark));
      out[rowToIndex + row] = (magnitude ^ -minus) + minus;
      widest = Math.max(widest, wholeDigits);
    }
    Arrays.fill(scales, size, rowToIndex + row, (byte) scale);
    size = rowToIndex + row;
    maxWholeDigits = Math.max(maxWholeDigits, widest);
    return row;
  }

  private boolean addOne(FieldBlock block, int field, int row, boolean takesFractions) {
    byte[] bytes = block.bytes;
    int end = block.end(row, field);
    boolean negative = bytes[block.start(row, field)] == '-';
    int start = block.start(row, field) + (negative ? 1 : 0);
    if (start >= end || end - start > MAX_DIGITS_EXACT_IN_DOUBLE + 1) {
      return false;
    }
    long magnitude = 0;
    int mark = end;
    for (int at = start; at < end; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        magnitude = magnitude * 10 + digit;
      } else if (bytes[at] == decimalMark && mark == end && at + 1 < end && takesFractions) {
        mark = at;
      } else {
        return false;
      }
    }
    int wholeDigits = mark - start;
    int scale = Math.max(0, end - mark - 1);
    boolean leadingZero = bytes[start] == '0' && wholeDigits > 1;
    if (leadingZero
        || wholeDigits == 0
        || wholeDigits > maxPlainWholeDigits
        || scale > maxPlainScale) {
      return false;
    }
    traits |= scale > 0 ? Trait.AMBIGUOUS.bit() : 0;
    maxScale = Math.max(maxScale, scale);
    maxWholeDigits = Math.max(maxWholeDigits, wholeDigits);
    store(negative ? -magnitude : magnitude, scale);
    return true;
  }

  /** The high bit of each byte that is above nine, and perhaps of one that follows it. */
  static long nonDigits(long digits) {
    return ((digits + EightBytes.repeat(0x76)) | digits) & EightBytes.HIGH_BITS;
  }

  /** Adds up eight digits in three steps: to pairs, to fours, and to all. */
  private static long toNumber(long digits) {
    long pairs = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
    return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
  }

  @Override
  boolean add(ValueReader reader) {
    NumberText number = reader.number(spelling);
    if (declared != null && declared.isExactNumeric()) {
      if (number.hasExponent() && Double.isNaN(number.toDouble())) {
        addNulls(1);
      } else if (!addDeclared(number.toDecimal(), declared)) {
        return false;
      }
    } else if (declared != null
        || number.hasExponent()
        || number.scale > Evidence.MAX_EXACT_SCALE) {
      double value = number.toDouble();
      boolean overflows =
          DataType.REAL.equals(declared)
              ? Float.isInfinite((float) value)
              : Double.isInfinite(value);
      if (overflows && declared != null && number.toDecimal() != null) {
        return false;
      }
      store(Double.doubleToRawLongBits(value), DOUBLE_BITS);
    } else if (number.fitsLong()) {
      store(number.unscaled, number.scale);
    } else {
      storeLarge(requireNonNull(number.toDecimal()));
    }
    traits |= number.traits;
    maxScale = Math.max(maxScale, number.scale);
    maxWholeDigits = Math.max(maxWholeDigits, number.wholeDigits);
    return true;
  }

  /** Takes only what the type holds without rounding. */
  private boolean addDeclared(@Nullable BigDecimal value, DataType type) {
    if (value == null || value.stripTrailingZeros().scale() > type.scale()) {
      return false;
    }
    BigDecimal scaled = value.setScale(type.scale());
    int bitLength = scaled.unscaledValue().bitLength();
    if (type.isDecimal() ? scaled.precision() > type.precision() : bitLength >= bits(type)) {
      return false;
    }
    if (bitLength < Long.SIZE) {
      store(scaled.unscaledValue().longValue(), type.scale());
    } else {
      storeLarge(scaled);
    }
    return true;
  }

  private void storeLarge(BigDecimal value) {
    store(large.size(), LARGE);
    large.add(value);
  }

  private void store(long value, int scale) {
    scales[size] = (byte) scale;
    values[size++] = value;
  }

  @Override
  Column build(DataType type) {
    if (type.isFloating()) {
      return doubles(type.equals(DataType.REAL));
    }
    if (type.mayExceedLong()) {
      return wideDecimals(type);
    }
    int scale = type.scale();
    for (int row = 0; scale > 0 && row < size; row++) {
      if (scales[row] != scale) {
        values[row] *= Widening.powerOfTen(scale - scales[row]);
      }
    }
    return integers();
  }

  private Column doubles(boolean single) {
    double[] doubles = new double[size];
    for (int row = 0; row < size; row++) {
      double value =
          switch (scales[row]) {
            case DOUBLE_BITS -> Double.longBitsToDouble(values[row]);
            case LARGE -> Double.parseDouble(decimal(row).toString());
            default -> Widening.toDouble(values[row], scales[row]);
          };
      doubles[row] = single ? (float) value : value;
    }
    return new DoubleColumn(doubles, size, validity());
  }

  private Column wideDecimals(DataType type) {
    long[] validity = validity();
    ColumnBuilder builder = ColumnBuilder.of(type, size);
    for (int row = 0; row < size; row++) {
      JavaValues.append(
          builder, type, validity == null || Bits.get(validity, row) ? decimal(row) : null);
    }
    return builder.build();
  }

  private BigDecimal decimal(int row) {
    return scales[row] == LARGE
        ? large.get((int) values[row])
        : BigDecimal.valueOf(values[row], scales[row]);
  }
}
