package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.table.Widening;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.Arrays;
import java.util.List;

/**
 * Parses dates, times and timestamps in their usual spellings. It keeps the last one, and serves
 * one thread. Trying a list of {@code DateTimeFormatter}s on each value would be many times slower.
 */
final class TimeText {
  /** Two-digit years run from 1969 to 2068, as in POSIX. */
  static final int FIRST_TWO_DIGIT_YEAR = 1969;

  private static final List<String> MONTHS = Arrays.stream(Month.values()).map(Enum::name).toList();
  private static final List<String> WEEKDAYS =
      Arrays.stream(DayOfWeek.values()).map(Enum::name).toList();
  private static final List<String> ORDINALS = List.of("ST", "ND", "RD", "TH");

  private byte[] bytes = new byte[0];
  private int at;
  private int end;

  /** The value of the digits that {@link #digits} last passed. */
  private int number;

  private int monthFirstDay;
  private int dayFirstDay;

  /** From the date's midnight in UTC, so an offset can take it below zero or beyond a day. */
  private long timeMicros;

  int traits;

  /** The {@link Spelling}s that read text which is not empty. */
  int parse(byte[] text, int from, int to) {
    bytes = text;
    at = from;
    end = to;
    traits = 0;
    timeMicros = 0;
    if (digits() <= 2 && peek() == ':') {
      at = from;
      monthFirstDay = 0;
      dayFirstDay = 0;
      return clock() && at == end ? Spelling.TIME.bit() : 0;
    }
    at = from;
    if (!date() || (at < end && !timeAfterDate())) {
      return 0;
    }
    traits |= monthFirstDay != dayFirstDay ? Trait.AMBIGUOUS.bit() : 0;
    return (monthFirstDay == Days.INVALID ? 0 : Spelling.MONTH_FIRST.bit())
        | (dayFirstDay == Days.INVALID ? 0 : Spelling.DAY_FIRST.bit());
  }

  /** Takes a value that a {@link TimeFormat} has read, in place of parsing one. */
  int accept(TimeFormat.Parsed value) {
    monthFirstDay = value.day();
    dayFirstDay = value.day();
    timeMicros = value.timeMicros();
    traits = value.traits();
    return Spelling.DATES;
  }

  long micros(Spelling spelling) {
    int day = spelling == Spelling.DAY_FIRST ? dayFirstDay : monthFirstDay;
    return day * JavaValues.MICROS_PER_DAY + timeMicros;
  }

  private boolean date() {
    if (isLetter(peek()) && name(WEEKDAYS) > 0) {
      skip(',');
      skipSpaces();
    }
    if (isLetter(peek())) {
      return monthNameFirst();
    }
    int size = digits();
    if (size == 4) {
      return yearFirst(number);
    }
    if (size == 0 || size > 2) {
      return false;
    }
    int first = number;
    int separator = peek();
    if (isSeparator(separator)
        && at + 1 < end
        && !isLetter(bytes[at + 1])
        && bytes[at + 1] != ' ') {
      at++;
      return numeric(first, size, (char) separator);
    }
    return monthNameSecond(first, size);
  }

  private boolean yearFirst(int year) {
    int separator = peek();
    if (!isSeparator(separator)) {
      return false;
    }
    at++;
    int fewestDigits = separator == '.' ? 2 : 1; // 2024.1.5 is a release number.
    int month = isLetter(peek()) ? name(MONTHS) : smallNumber(fewestDigits);
    return skip((char) separator) && fix(year, month, smallNumber(fewestDigits));
  }

  private boolean numeric(int first, int firstSize, char separator) {
    int secondSize = digits();
    int second = number;
    if (secondSize == 0 || secondSize > 2 || !skip(separator)) {
      return false;
    }
    // 10-11-12 could be in any order or a sort code, and 3.1.10 is a release number.
    int year = year(separator == '/' || (separator == '.' && firstSize == 2 && secondSize == 2));
    traits |= separator == '.' ? Trait.DOT.bit() : 0;
    monthFirstDay = Days.sinceEpoch(year, first, second);
    dayFirstDay = Days.sinceEpoch(year, second, first);
    return true;
  }

  /** 7 Feb 2021, 07-Feb-21, 7th February, 2021 or 07FEB2021. */
  private boolean monthNameSecond(int day, int daySize) {
    skipOrdinal();
    if (!skipGap() && daySize < 2) {
      return false;
    }
    int month = name(MONTHS);
    skipGap();
    return fix(year(true), month, day);
  }

  /** Mar 5, 2024 or March 5th 2024. */
  private boolean monthNameFirst() {
    int month = name(MONTHS);
    skipGap();
    int day = smallNumber(1);
    skipOrdinal();
    return skipGap() && fix(year(true), month, day);
  }

  private boolean fix(int year, int month, int day) {
    monthFirstDay = Days.sinceEpoch(year, month, day);
    dayFirstDay = monthFirstDay;
    return true;
  }

  /** Zero, which no date has, if no year comes next. */
  private int year(boolean mayBeShort) {
    int size = digits();
    if (size == 2 && mayBeShort) {
      traits |= Trait.TWO_DIGIT_YEAR.bit();
      return FIRST_TWO_DIGIT_YEAR + Math.floorMod(number - FIRST_TWO_DIGIT_YEAR, 100);
    }
    return size == 4 ? number : 0;
  }

  private boolean timeAfterDate() {
    boolean separated = skip('T') || skip(':') || skip(',');
    if ((!skipSpaces() && !separated) || !clock()) {
      return false;
    }
    traits |= (at == end ? Trait.LOCAL_TIME : Trait.OFFSET).bit();
    return at == end || (offset() && at == end);
  }

  private boolean clock() {
    int hour = smallNumber(1);
    int minute = skip(':') ? smallNumber(2) : -1;
    boolean hasSeconds = skip(':');
    int second = hasSeconds ? smallNumber(2) : 0;
    long fraction = hasSeconds && (skip('.') || skip(',')) ? fractionMicros() : 0;
    if (hour < 0 || minute < 0 || minute > 59 || second < 0 || second > 59 || fraction < 0) {
      return false;
    }
    if (at < end) {
      skipSpaces();
      boolean afternoon = skipWord("PM") || skipWord("P.M.");
      if (afternoon || skipWord("AM") || skipWord("A.M.")) {
        hour = hour > 12 ? 24 : hour % 12 + (afternoon ? 12 : 0);
      }
    }
    timeMicros = ((hour * 60L + minute) * 60 + second) * JavaValues.MICROS_PER_SECOND + fraction;
    return hour < 24;
  }

  private long fractionMicros() {
    int size = digits();
    if (size == 0 || size > 9) {
      return -1;
    }
    long nanos = number * Widening.powerOfTen(9 - size);
    traits |= nanos % 1000 != 0 ? Trait.NANOSECONDS.bit() : 0;
    return nanos / 1000;
  }

  private boolean offset() {
    skipSpaces();
    if (skipWord("Z") || ((skipWord("UTC") || skipWord("GMT")) && at == end)) {
      return true;
    }
    int sign = skip('+') ? 1 : skip('-') ? -1 : 0;
    int size = digits();
    int hours = size == 4 ? number / 100 : number;
    int minutes = size == 4 ? number % 100 : skip(':') ? smallNumber(2) : 0;
    timeMicros -= sign * (hours * 60L + minutes) * 60 * JavaValues.MICROS_PER_SECOND;
    boolean wellSized = size == 1 || size == 2 || size == 4;
    return sign != 0 && wellSized && hours <= 18 && minutes >= 0 && minutes <= 59;
  }

  /** Passes an English name or its first three letters or more, and gives its number, or zero. */
  private int name(List<String> names) {
    int size = 0;
    while (at + size < end && size <= "SEPTEMBER".length() && isLetter(bytes[at + size])) {
      size++;
    }
    for (int index = 0; index < names.size() && size >= 3; index++) {
      if (size <= names.get(index).length() && isNext(names.get(index), size)) {
        at += size;
        return index + 1;
      }
    }
    return 0;
  }

  private void skipOrdinal() {
    for (String ordinal : ORDINALS) {
      if (skipWord(ordinal)) {
        return;
      }
    }
  }

  /** Passes the punctuation and spaces between the parts of a date with a month's name. */
  private boolean skipGap() {
    boolean punctuated = skip('-') || skip('/') || skip('.') || skip(',');
    return skipSpaces() || punctuated;
  }

  private boolean skipSpaces() {
    int start = at;
    at = Spaces.skipLeading(bytes, at, end);
    return at > start;
  }

  /** The value of up to two digits, or -1. */
  private int smallNumber(int fewestDigits) {
    int size = digits();
    return size >= fewestDigits && size <= 2 ? number : -1;
  }

  private int digits() {
    int start = at;
    int next = start;
    int value = 0;
    for (; next < end && bytes[next] >= '0' && bytes[next] <= '9'; next++) {
      value = value * 10 + (bytes[next] - '0');
    }
    at = next;
    number = value;
    return next - start;
  }

  private boolean skipWord(String upperCase) {
    boolean found = end - at >= upperCase.length() && isNext(upperCase, upperCase.length());
    at += found ? upperCase.length() : 0;
    return found;
  }

  private boolean isNext(String upperCase, int size) {
    return Spaces.startsWithIgnoringCase(bytes, at, upperCase, size);
  }

  private boolean skip(char wanted) {
    boolean found = peek() == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private int peek() {
    return at < end ? bytes[at] : 0;
  }

  private static boolean isSeparator(int character) {
    return character == '-' || character == '/' || character == '.';
  }

  private static boolean isLetter(int character) {
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
  }
}
