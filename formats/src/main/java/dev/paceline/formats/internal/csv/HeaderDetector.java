package dev.paceline.formats.internal.csv;

import dev.paceline.columnar.internal.Field;
import dev.paceline.formats.internal.text.ValueReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Divides a sample's rows into titles, header and data. */
final class HeaderDetector {
  /**
   * The division, as indexes into the rows that are not blank.
   *
   * @param titles the number of rows above the table
   * @param headerRows the number of rows after them that name the columns
   * @param doubtful whether the header was detected although it is partly like the data
   */
  record Division(int titles, int headerRows, boolean doubtful) {}

  private static final int MAX_DETECTED_HEADER_ROWS = 3;

  /** The most rows of "name,value" that are taken for a preamble of a table just as wide. */
  private static final int MAX_DETAIL_ROWS = 12;

  private final List<SampleRow> rows;
  private final CsvOptions options;
  private final ValueReader values;
  private final Map<Integer, BodyProfile> bodies = new HashMap<>();

  HeaderDetector(List<SampleRow> filledRows, CsvOptions options, ValueReader values) {
    this.rows = filledRows;
    this.options = options;
    this.values = values;
  }

  Division detect() {
    if (rows.isEmpty()) {
      return new Division(0, 0, false);
    }
    boolean startIsGiven = options.skip() != null || Boolean.FALSE.equals(options.header());
    int titles = startIsGiven ? 0 : countTitles();
    Integer headerRows = options.headerRows();
    if (headerRows != null) {
      return new Division(titles, Math.min(headerRows, rows.size() - titles), false);
    }
    Boolean header = options.header();
    if (header == null ? !isHeader(titles) : !header) {
      return new Division(titles, 0, false);
    }
    return new Division(
        titles,
        countHeaderRows(titles),
        header == null && bodyBelow(titles).isPartlyData(rows.get(titles)));
  }

  private int countTitles() {
    int width = usualSpan();
    if (width < 2) {
      return rows.size() > 1 && rows.get(0).field(0).startsWith("```") ? 1 : 0;
    }
    int wide = (int) rows.stream().takeWhile(row -> !isWide(row, width)).count();
    if (wide == 0) {
      return afterDetails(0, width);
    }
    // The first of the rows that run up to the wide one with no blank line or lone title between.
    int first = wide;
    while (first > 0 && !followsBlank(first) && rows.get(first - 1).filled() > 1) {
      first--;
    }
    BodyProfile body = bodyBelow(wide);
    if (body.isSurelyHeader(rows.get(wide))) {
      return afterDetails(wide, width);
    }
    if (body.mayBeHeader(rows.get(wide))) {
      // In a table of text, only width tells a header that is too short from a title.
      boolean nearlyAsWide = first < wide && 2 * rows.get(first).span() > width;
      return nearlyAsWide ? first : afterDetails(wide, width);
    }
    // The wide row is data. Short rows of data may precede it, and a header precedes them.
    return (int) rows.subList(0, wide).stream().takeWhile(row -> row.filled() < 2).count();
  }

  /** Finds a header that a blank line sets off from details as wide as the table. */
  private int afterDetails(int first, int width) {
    int last = width == 2 ? Math.min(rows.size() - 1, first + MAX_DETAIL_ROWS) : first;
    for (int row = first + 1; row <= last; row++) {
      if (followsBlank(row)) {
        boolean aboveIsTable =
            row - first > 1
                && new BodyProfile(rows.subList(first + 1, row), values)
                    .isSurelyHeader(rows.get(first));
        return !aboveIsTable && bodyBelow(row).isSurelyHeader(rows.get(row)) ? row : first;
      }
    }
    return first;
  }

  /** The median span in the later half of the rows that have several fields. */
  private int usualSpan() {
    int[] spans = rows.stream().mapToInt(SampleRow::span).filter(span -> span > 1).toArray();
    int[] later = Arrays.copyOfRange(spans, spans.length / 2, spans.length);
    Arrays.sort(later);
    return later.length == 0 ? 1 : later[later.length / 2];
  }

  /** A row of group names has gaps, and may end before the table does. */
  private static boolean isWide(SampleRow row, int width) {
    return row.span() >= width || (row.fields().size() >= width && row.filled() > 1 && hasGap(row));
  }

  /** Whether a blank field stands between two that are not. */
  private static boolean hasGap(SampleRow row) {
    long leadingBlanks = row.fields().stream().takeWhile(String::isBlank).count();
    return leadingBlanks + row.filled() < row.span();
  }

  private boolean followsBlank(int row) {
    return rows.get(row).line() > rows.get(row - 1).nextLine();
  }

  private boolean isHeader(int index) {
    SampleRow row = rows.get(index);
    List<String> given =
        options.columns().isEmpty()
            ? options.names()
            : options.columns().stream().map(Field::name).toList();
    if (given.isEmpty()) {
      return bodyBelow(index).mayBeHeader(row);
    }
    Set<String> keys = given.stream().map(ColumnNames::key).collect(Collectors.toSet());
    return row.fields().stream()
            .anyMatch(field -> keys.contains(ColumnNames.key(ColumnNames.tidy(field))))
        || bodyBelow(index).isSurelyHeader(row);
  }

  /** A header goes on for as long as its last row has gaps and the next is surely not data. */
  private int countHeaderRows(int first) {
    int count = 1;
    while (count < MAX_DETECTED_HEADER_ROWS && first + count + 1 < rows.size()) {
      SampleRow upper = rows.get(first + count - 1);
      SampleRow lower = rows.get(first + count);
      long named =
          IntStream.range(0, lower.span())
              .filter(field -> upper.field(field).isBlank() && !lower.field(field).isBlank())
              .count();
      boolean continues = named >= 2 || (count > 1 && named > 0);
      if (!continues
          || followsBlank(first + count)
          || !bodyBelow(first + count).isSurelyHeader(lower)) {
        break;
      }
      count++;
    }
    return count;
  }

  private BodyProfile bodyBelow(int row) {
    return bodies.computeIfAbsent(
        row, above -> new BodyProfile(rows.subList(above + 1, rows.size()), values));
  }
}
