package dev.paceline.formats.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.paceline.columnar.internal.DataType;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses numbers as people write them. It keeps the last one, and serves one thread. */
final class NumberText {
  private static final int MAX_LENGTH = 400;
  private static final int MAX_DIGITS_OF_DOUBLE = 17;
  private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;

  /** After a plus sign, this many digits and no fraction make a telephone number. */
  private static final int TELEPHONE_DIGITS = 7;

  private static final byte[] MINUS_SIGN = "\u2212".getBytes(UTF_8);
  private static final List<byte[]> USUAL_GROUP_MARKS =
      Stream.of(" ", "'", "\u00a0", "\u202f", "\u2009", "\u2019")
          .map(mark -> mark.getBytes(UTF_8))
          .toList();

  private final byte @Nullable [] givenGroupMark;
  private final boolean declared;

  /** The number in Java's own spelling. */
  private final byte[] plain = new byte[MAX_LENGTH + 1];

  private int length;
  private byte[] bytes = plain;
  private int at;
  private int end;
  private int significantDigits;
  private boolean negative;

  /** The digits as a whole number, if {@link #fitsLong}. */
  long unscaled;

  int scale;
  int wholeDigits;
  int traits;

  /** In a {@code declared} column there is no doubt that codes such as 007 are numbers. */
  NumberText(ValueRules rules, boolean declared) {
    this.givenGroupMark = rules.thousands() == null ? null : rules.thousands().getBytes(UTF_8);
    this.declared = declared;
  }

  /** Whether text that is not empty is a number with the given decimal mark. */
  boolean parse(byte[] text, int from, int to, char decimalMark) {
    if (to - from > MAX_LENGTH) {
      return false;
    }
    bytes = text;
    at = from;
    end = to;
    length = 0;
    unscaled = 0;
    scale = 0;
    significantDigits = 0;
    traits = 0;
    boolean plus = skip('+');
    negative = !plus && (skip('-') || (text[at] < 0 && skip(MINUS_SIGN)));
    if (negative) {
      plain[length++] = '-';
    }
    if (at < end && text[at] > '9') {
      return special();
    }
    if (!wholePart(decimalMark) || (plus && at == end && isTelephoneNumber())) {
      return false;
    }
    noteMagnitude();
    if (skip(decimalMark)) {
      noteMark(decimalMark);
      plain[length++] = '.';
      scale = digits();
      if (decimalMark == ',' && (scale == 0 || wholeDigits == 0) && !declared) {
        return false; // "3," is the start of a list.
      }
    }
    if (wholeDigits + scale == 0) {
      return false;
    }
    unscaled = negative ? -unscaled : unscaled;
    if (at < end) {
      return exponent();
    }
    traits |= significantDigits > MAX_DIGITS_OF_DOUBLE ? Trait.MANY_DIGITS.bit() : 0;
    return true;
  }

  boolean hasExponent() {
    return (traits & Trait.EXPONENT.bit()) != 0;
  }

  boolean fitsLong() {
    return !hasExponent()
        && (significantDigits <= DataType.MAX_LONG_PRECISION
            || (scale == 0 && (traits & Trait.BEYOND_LONG.bit()) == 0));
  }

  double toDouble() {
    return JavaDoubleParser.parseDouble(plain, 0, length);
  }

  /** The exact value, or null if it is not finite. */
  @Nullable BigDecimal toDecimal() {
    return plain[length - 1] > '9' ? null : new BigDecimal(new String(plain, 0, length, UTF_8));
  }

  private boolean isTelephoneNumber() {
    return wholeDigits >= TELEPHONE_DIGITS && !declared;
  }

  private boolean wholePart(char decimalMark) {
    boolean startsWithZero = at < end && bytes[at] == '0';
    wholeDigits = digits();
    if (wholeDigits > 0 && wholeDigits <= 3 && !startsWithZero && at < end) {
      byte[] mark = groupMark(decimalMark);
      return mark == null || groups(mark);
    }
    return !startsWithZero || wholeDigits == 1 || declared;
  }

  private byte @Nullable [] groupMark(char decimalMark) {
    if (bytes[at] == decimalMark) {
      return null;
    }
    if (givenGroupMark != null) {
      return givenGroupMark.length > 0 && isNext(givenGroupMark) ? givenGroupMark : null;
    }
    if (bytes[at] == '.' || bytes[at] == ',') {
      return new byte[] {bytes[at]};
    }
    for (byte[] mark : USUAL_GROUP_MARKS) {
      if (isNext(mark)) {
        return mark;
      }
    }
    return null;
  }

  private boolean groups(byte[] mark) {
    boolean trusted = declared || givenGroupMark != null;
    boolean allBelow256 = unscaled < 256;
    int leadingDigits = wholeDigits;
    int groups = 1;
    int size = 0;
    while (skip(mark)) {
      size = digits();
      if (size != 3 && !(size == 2 && trusted)) { // India writes 12,34,567.
        return false;
      }
      wholeDigits += size;
      allBelow256 &= unscaled % 1000 < 256;
      groups++;
    }
    noteMark(mark[0]);
    boolean ipAddress = mark[0] == '.' && groups == 4 && allBelow256;
    boolean telephone = mark[0] == ' ' && groups >= 3 && leadingDigits == 3;
    return size == 3 && (trusted || at < end || !(ipAddress || telephone));
  }

  private void noteMark(int mark) {
    if (mark == '.' || mark == ',') {
      traits |= Trait.AMBIGUOUS.bit() | (mark == '.' ? Trait.DOT : Trait.COMMA).bit();
    }
  }

  /**
   * Called when {@link #unscaled} holds the whole part, which is right as unsigned to 19 digits.
   */
  private void noteMagnitude() {
    boolean wrapped = significantDigits > DataType.MAX_LONG_PRECISION + 1;
    if (wrapped || (unscaled < 0 && !(negative && unscaled == Long.MIN_VALUE))) {
      traits |= Trait.BEYOND_LONG.bit();
    }
    if (wrapped || Long.compareUnsigned(unscaled, MAX_EXACT_IN_DOUBLE) > 0) {
      traits |= Trait.BEYOND_DOUBLE.bit();
    }
  }

  private int digits() {
    int start = at;
    for (; at < end && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
      plain[length++] = bytes[at];
      unscaled = unscaled * 10 + (bytes[at] - '0');
      significantDigits += significantDigits > 0 || bytes[at] != '0' ? 1 : 0;
    }
    return at - start;
  }

  private boolean exponent() {
    if (!skip('e') && !skip('E')) {
      return false;
    }
    boolean bare = bytes[at - 1] == 'E' && scale == 0 && at < end && bytes[at] >= '0';
    traits |= bare ? Trait.BARE_EXPONENT.bit() : 0;
    boolean zero = significantDigits == 0;
    plain[length++] = 'E';
    if (!skip('+') && skip('-')) {
      plain[length++] = '-';
    }
    int size = digits();
    traits |= Trait.EXPONENT.bit();
    if (size == 0 || size > 3 || at < end) {
      return false;
    }
    double value = toDouble();
    return Double.isFinite(value) && (value != 0 || zero);
  }

  private boolean special() {
    if (end - at > "infinity".length()) {
      return false;
    }
    String word = new String(bytes, at, end - at, ISO_8859_1);
    boolean infinite = word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity");
    if (!infinite && !(declared && word.equalsIgnoreCase("nan"))) {
      return false;
    }
    for (byte letter : (infinite ? "Infinity" : "NaN").getBytes(UTF_8)) {
      plain[length++] = letter;
    }
    wholeDigits = 0;
    traits = Trait.EXPONENT.bit();
    return true;
  }

  private boolean skip(char wanted) {
    boolean found = at < end && bytes[at] == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private boolean skip(byte[] wanted) {
    boolean found = isNext(wanted);
    at += found ? wanted.length : 0;
    return found;
  }

  private boolean isNext(byte[] wanted) {
    return end - at >= wanted.length
        && Arrays.equals(bytes, at, at + wanted.length, wanted, 0, wanted.length);
  }
}
