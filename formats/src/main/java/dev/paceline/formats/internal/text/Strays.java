package dev.paceline.formats.internal.text;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Explains a column of text that was nearly one of numbers, dates, times or booleans.
 *
 * @param spellings the {@link Spelling}s that read the conforming values
 * @param count the other values, not counting blanks and null markers
 * @param first the first of them, if it is known
 * @param unit the unit or currency that the first values all have, such as "kg"
 */
public record Strays(
    int spellings,
    long conforming,
    @Nullable Sighting firstConforming,
    long count,
    @Nullable Sighting first,
    @Nullable String unit)
    implements Serializable {
  public static final Strays NONE = new Strays(Spelling.ALL, 0, null, 0, null, null);

  private static final int VALUES_TO_JUDGE_BY = 32;
  private static final int UNREAD = Integer.MIN_VALUE;
  private static final Pattern NUMBER_WITH_UNIT =
      Pattern.compile(
          "-?(\\p{Sc}) ?-?\\d[\\d.,]*|-?\\d[\\d.,]*(?:[ \\u00a0]?([%\\p{Sc}])| (°?\\p{L}{1,4}))");

  /** A value and where it stands: in which of a table's files, and on which line. */
  public record Sighting(int file, long line, String value) implements Serializable {
    private static @Nullable Sighting moved(@Nullable Sighting seen, int file, long lines) {
      return seen == null ? null : new Sighting(file, seen.line + lines, seen.value);
    }
  }

  /** Looks at a chunk's column, but only at its start if that is plainly text. */
  public static Strays of(Column column, int[] lines, ColumnCollector.Readers readers) {
    Values values = new Values(column, lines, readers.detected);
    List<Integer> firstRows = new ArrayList<>();
    int[] votes = new int[Spelling.values().length];
    for (int row = 0; row < column.length() && firstRows.size() < VALUES_TO_JUDGE_BY; row++) {
      int found = values.read(row);
      if (found >= 0) {
        firstRows.add(row);
        for (int rest = found; rest != 0; rest &= rest - 1) {
          votes[Integer.numberOfTrailingZeros(rest)]++;
        }
      }
    }
    if (firstRows.isEmpty()) {
      return NONE;
    }
    int winner = 0;
    for (int bit = 1; bit < votes.length; bit++) {
      winner = votes[bit] > votes[winner] ? bit : winner;
    }
    if (3 * votes[winner] < firstRows.size()) {
      int present = column.length() - column.nullCount();
      Sighting first = values.sighting(firstRows.get(0));
      return new Strays(Spelling.ALL, 0, null, present, first, commonUnit(values, firstRows));
    }
    return count(values, Spelling.firstOf(1 << winner).family());
  }

  private static Strays count(Values values, int family) {
    int spellings = family;
    long conforming = 0;
    long count = 0;
    Sighting firstConforming = null;
    Sighting first = null;
    for (int row = 0; row < values.column.length(); row++) {
      int found = values.read(row);
      if (found > 0 && (found & spellings) != 0) {
        spellings &= found;
        firstConforming = conforming++ == 0 ? values.sighting(row) : firstConforming;
      } else if (found >= 0
          || (found == ValueReader.NULL_MARKER && family == Spelling.BOOLEAN.bit())) {
        first = count++ == 0 ? values.sighting(row) : first;
      }
    }
    return new Strays(spellings, conforming, firstConforming, count, first, null);
  }

  private static @Nullable String commonUnit(Values values, List<Integer> rows) {
    String common = null;
    for (int row : rows) {
      Matcher matcher = NUMBER_WITH_UNIT.matcher(values.sighting(row).value());
      if (!matcher.matches()) {
        return null;
      }
      String unit = matcher.group(matcher.start(1) >= 0 ? 1 : matcher.start(2) >= 0 ? 2 : 3);
      if (common != null && !common.equals(unit)) {
        return null;
      }
      common = unit;
    }
    return common;
  }

  /** Adds later rows, which are in the given file, after the given number of lines. */
  public Strays and(Strays later, int file, long lines) {
    Sighting laterConforming = Sighting.moved(later.firstConforming, file, lines);
    Sighting laterStray = Sighting.moved(later.first, file, lines);
    String common = conforming + count == 0 ? later.unit : unit;
    if ((spellings & later.spellings) == 0) {
      // The two runs disagree, and all of the later one counts as stray.
      long strays = count + later.count + later.conforming;
      Sighting stray = first != null ? first : laterConforming;
      return new Strays(spellings, conforming, firstConforming, strays, stray, common);
    }
    return new Strays(
        spellings & later.spellings,
        conforming + later.conforming,
        firstConforming != null ? firstConforming : laterConforming,
        count + later.count,
        first != null ? first : laterStray,
        common);
  }

  /** Reads a column's values, each entry of a dictionary only once. */
  private static final class Values {
    private final Column column;
    private final int[] lines;
    private final ValueReader reader;
    private final TextColumn texts;
    private final int[] byCode;

    Values(Column column, int[] lines, ValueReader reader) {
      this.column = column;
      this.lines = lines;
      this.reader = reader;
      texts =
          column instanceof DictionaryColumn encoded ? encoded.dictionary() : (TextColumn) column;
      byCode = new int[column instanceof DictionaryColumn ? texts.length() : 0];
      Arrays.fill(byCode, UNREAD);
    }

    int read(int row) {
      if (column.isNull(row)) {
        return ValueReader.BLANK;
      }
      if (!(column instanceof DictionaryColumn encoded)) {
        return readText(row);
      }
      int code = encoded.code(row);
      if (byCode[code] == UNREAD) {
        byCode[code] = readText(code);
      }
      return byCode[code];
    }

    private int readText(int index) {
      return reader.read(texts.bytes(), texts.offsets()[index], texts.offsets()[index + 1]);
    }

    Sighting sighting(int row) {
      int index = column instanceof DictionaryColumn encoded ? encoded.code(row) : row;
      int[] offsets = texts.offsets();
      return new Sighting(
          0, lines[row], Excerpt.of(texts.bytes(), offsets[index], offsets[index + 1]));
    }
  }
}
