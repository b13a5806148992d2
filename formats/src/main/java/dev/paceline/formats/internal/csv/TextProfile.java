package dev.paceline.formats.internal.csv;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Tells a row of data from a header where all values are text, and so types tell nothing. */
final class TextProfile {
  /** Labels such as "col1" and "q12" have digits too, but fewer than codes do. */
  private static final int MIN_CODE_DIGITS = 3;

  private static final int MIN_PATTERN_ROWS = 3;
  private static final int MIN_ROWS_PER_CATEGORY = 3;

  private final List<SampleRow> body;

  TextProfile(List<SampleRow> body) {
    this.body = body;
  }

  /**
   * Whether most fields are like those below, or one clearly is and none is clearly unlike them.
   */
  boolean isSurelyData(SampleRow row) {
    List<Field> fields = fieldsOf(row);
    long recurring = fields.stream().filter(field -> field.recurrences() > 0).count();
    return (recurring >= 2 && 2 * recurring > fields.size())
        || (fields.stream().anyMatch(field -> field.recurrences() > 1 || field.isCode())
            && fields.stream().noneMatch(Field::standsOut));
  }

  /** Whether any field is like those below. */
  boolean resembles(SampleRow row) {
    return fieldsOf(row).stream().anyMatch(field -> field.recurrences() > 0 || field.isCode());
  }

  /** Rows that repeat the given one are left out, as joined files repeat their header. */
  private List<Field> fieldsOf(SampleRow row) {
    List<SampleRow> others =
        body.stream().filter(below -> !below.fields().equals(row.fields())).toList();
    return IntStream.range(0, row.span())
        .filter(index -> !row.field(index).isBlank())
        .mapToObj(
            index ->
                new Field(
                    row.field(index),
                    others.stream()
                        .map(below -> below.field(index))
                        .filter(text -> !text.isBlank())
                        .toList()))
        .toList();
  }

  /** One of a row's fields, with the values below it. */
  private record Field(String text, List<String> below) {
    int recurrences() {
      return Collections.frequency(below, text);
    }

    boolean isCode() {
      return isAboveCodes() && patternOf(text).equals(patternOf(below.get(0)));
    }

    /** Whether it is not one of a column's few categories, or not a code among codes. */
    boolean standsOut() {
      boolean categories =
          !below.isEmpty() && MIN_ROWS_PER_CATEGORY * Set.copyOf(below).size() <= below.size();
      return recurrences() == 0 && (isAboveCodes() ? !isCode() : categories);
    }

    private boolean isAboveCodes() {
      if (below.size() < MIN_PATTERN_ROWS
          || below.get(0).chars().filter(Character::isDigit).count() < MIN_CODE_DIGITS) {
        return false;
      }
      String pattern = patternOf(below.get(0));
      return below.stream().allMatch(value -> patternOf(value).equals(pattern));
    }

    /** "AB-1234" gives "AA-9999". */
    private static String patternOf(String text) {
      StringBuilder pattern = new StringBuilder();
      text.codePoints()
          .forEach(
              c ->
                  pattern.appendCodePoint(
                      Character.isDigit(c)
                          ? '9'
                          : Character.isUpperCase(c) ? 'A' : Character.isLetter(c) ? 'a' : c));
      return pattern.toString();
    }
  }
}
