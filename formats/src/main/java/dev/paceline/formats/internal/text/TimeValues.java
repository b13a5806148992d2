package dev.paceline.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.io.EightBytes;
import org.jspecify.annotations.Nullable;

/** Collects dates, timestamps or times of day, all as microseconds until the type is known. */
final class TimeValues extends TypedValues {
  /** These two pick out the dashes of {@code yyyy-MM-} and the colons of {@code HH:mm:ss}. */
  private static final long DASHES = 0xFF0000FF00000000L;

  private static final long COLONS = 0x0000FF0000FF0000L;
  private static final long ZERO_DATE = EightBytes.at("0000-00-".getBytes(UTF_8), 0);
  private static final long ZERO_TIME = EightBytes.at("00:00:00".getBytes(UTF_8), 0);
  private static final int DATE_LENGTH = "yyyy-MM-dd".length();
  private static final int TIMESTAMP_LENGTH = "yyyy-MM-dd HH:mm:ss".length();

  TimeValues(Spelling spelling, @Nullable DataType declared, long[] room) {
    super(spelling, declared, room);
  }

  @Override
  int addPlain(FieldBlock block, int field, int firstRow, boolean decided) {
    if (spelling == Spelling.TIME) {
      return firstRow;
    }
    byte[] bytes = block.bytes;
    boolean takesTimes = !DataType.DATE.equals(declared);
    int row = firstRow;
    for (; row < block.rows; row++) {
      int start = block.start(row, field);
      int length = block.end(row, field) - start;
      int day =
          length == DATE_LENGTH || length == TIMESTAMP_LENGTH ? day(bytes, start) : Days.INVALID;
      if (day == Days.INVALID) {
        break;
      }
      long micros = day * JavaValues.MICROS_PER_DAY;
      if (length == TIMESTAMP_LENGTH) {
        int second = takesTimes ? secondOfDay(bytes, start + DATE_LENGTH) : -1;
        if (second < 0) {
          break;
        }
        micros += second * JavaValues.MICROS_PER_SECOND;
        traits |= Trait.LOCAL_TIME.bit();
      }
      values[size++] = micros;
    }
    return row;
  }

  private static int day(byte[] bytes, int at) {
    long digits = EightBytes.at(bytes, at) ^ ZERO_DATE;
    long dayDigits = (EightBytes.at(bytes, at + Long.BYTES) ^ ZERO_DATE) & 0xFFFF;
    if (((digits & DASHES) | NumberValues.nonDigits(digits) | NumberValues.nonDigits(dayDigits))
        != 0) {
      return Days.INVALID;
    }
    return Days.sinceEpoch(
        100 * pair(digits, 0) + pair(digits, 2), pair(digits, 5), pair(dayDigits, 0));
  }

  private static int secondOfDay(byte[] bytes, int separator) {
    long digits = EightBytes.at(bytes, separator + 1) ^ ZERO_TIME;
    int hour = pair(digits, 0);
    int minute = pair(digits, 3);
    int second = pair(digits, 6);
    boolean valid =
        (bytes[separator] == ' ' || bytes[separator] == 'T')
            && ((digits & COLONS) | NumberValues.nonDigits(digits)) == 0
            && hour < 24
            && minute < 60
            && second < 60;
    return valid ? (hour * 60 + minute) * 60 + second : -1;
  }

  /** The number that two digits of a word spell. */
  private static int pair(long digits, int index) {
    int both = (int) (digits >>> (Byte.SIZE * index));
    return 10 * (both & 0xFF) + (both >>> Byte.SIZE & 0xFF);
  }

  @Override
  boolean add(ValueReader reader) {
    long micros = reader.micros(spelling);
    if (DataType.DATE.equals(declared) && micros % JavaValues.MICROS_PER_DAY != 0) {
      return false;
    }
    traits |= reader.traits();
    values[size++] = micros;
    return true;
  }

  @Override
  Column build(DataType type) {
    if (type.equals(DataType.DATE)) {
      for (int row = 0; row < size; row++) {
        values[row] /= JavaValues.MICROS_PER_DAY;
      }
    }
    return integers();
  }
}
