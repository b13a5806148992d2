package dev.paceline.plan.internal.function.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.plan.internal.runtime.Text;

/** Reads a text from left to right, for parsers that must not allocate. */
public final class Cursor {
  private byte[] bytes = {};
  private int at;
  private int end;

  /** Starts on a text, leaving out the white space around it. */
  public Cursor over(Text text) {
    bytes = text.bytes();
    at = text.start();
    end = text.end();
    skipSpaces();
    while (end > at && isSpace(bytes[end - 1])) {
      end--;
    }
    return this;
  }

  public static boolean isSpace(int unit) {
    return unit == ' ' || (unit >= '\t' && unit <= '\r');
  }

  public boolean atEnd() {
    return at == end;
  }

  public int position() {
    return at;
  }

  public void moveTo(int position) {
    at = position;
  }

  public int remaining() {
    return end - at;
  }

  /** The next byte, or zero at the end. */
  public int peek() {
    return at < end ? bytes[at] : 0;
  }

  public boolean atDigit() {
    return at < end && bytes[at] >= '0' && bytes[at] <= '9';
  }

  /** Passes the given byte if it comes next. */
  public boolean take(int unit) {
    boolean found = at < end && bytes[at] == unit;
    if (found) {
      at++;
    }
    return found;
  }

  /** Passes an ASCII word if it comes next, in any case. */
  public boolean takeWord(String word) {
    if (word.length() > remaining()) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      if ((bytes[at + i] | 0x20) != (word.charAt(i) | 0x20)) {
        return false;
      }
    }
    at += word.length();
    return true;
  }

  /** Passes a sign if there is one, and tells whether it was a minus. */
  public boolean takeMinus() {
    return !take('+') && take('-');
  }

  public boolean skipSpaces() {
    int from = at;
    while (at < end && isSpace(bytes[at])) {
      at++;
    }
    return at > from;
  }

  /** Reads one to {@code maxDigits} digits, at most 18, or gives -1 if there is none. */
  public long number(int maxDigits) {
    if (!atDigit()) {
      return -1;
    }
    long value = 0;
    for (int digits = 0; digits < maxDigits && atDigit(); digits++) {
      value = 10 * value + (bytes[at++] - '0');
    }
    return value;
  }

  /** Reads the digits after a decimal point as millionths, dropping any finer ones. */
  public long millionths() {
    long value = 0;
    for (int unit = 100_000; atDigit(); unit /= 10) {
      value += (long) unit * (bytes[at++] - '0');
    }
    return value;
  }

  /** Reads the letters that come next. */
  public String letters() {
    int from = at;
    while (at < end && Character.isLetter(bytes[at])) {
      at++;
    }
    return new String(bytes, from, at - from, UTF_8);
  }
}
