package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.text.Excerpt;
import dev.paceline.formats.internal.text.ValueReader;
import dev.paceline.formats.internal.text.ValueRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Footer} in a file's last bytes: lines of one field that a blank line sets off
 * from a table of several columns, or else as many lines as the user says.
 */
final class FooterFinder {
  static final FooterFinder NONE = new FooterFinder("", Dialect.NONE, 1, 0);

  private static final int MAX_NOTE_LINES = 20;
  private static final int LINE_ALLOWANCE = 1 << 13;
  private static final Pattern TOTALS =
      Pattern.compile(
          "(?i)\"?((?:grand |sub)?totals?|sum|summe|gesamt|insgesamt|totaal|totale)\\s*:?\"?");

  /** A Markdown fence, or the end-of-file mark of DOS. */
  private static final Set<String> CLOSING_LINES = Set.of("```", "\u001a");

  /** A line with its bytes as characters, so that lengths are offsets. */
  private record Line(int start, String text) {}

  private final String delimiter;
  private final int quote;
  private final int width;
  private final @Nullable Integer givenLines;

  FooterFinder(String delimiter, int quote, int width, @Nullable Integer givenLines) {
    this.delimiter = new String(delimiter.getBytes(UTF_8), ISO_8859_1);
    this.quote = quote;
    this.width = width;
    this.givenLines = givenLines;
  }

  /** How far from the end a footer can start. */
  int reach() {
    return givenLines == null ? LINE_ALLOWANCE : givenLines * LINE_ALLOWANCE;
  }

  /** If the bytes are not {@code whole}, their first line may be only the end of one. */
  Footer find(byte[] bytes, int from, int to, boolean whole) {
    List<Line> lines = lastLines(bytes, from, to, whole);
    int count = givenLines == null ? countNotes(lines) : countGiven(lines, givenLines, whole);
    List<Line> dropped = lines.subList(0, count).stream().filter(line -> !isBlank(line)).toList();
    String totals = givenLines == null ? totalsLabel(lines.subList(count, lines.size())) : "";
    if (dropped.isEmpty()) {
      return new Footer(0, 0, "", totals);
    }
    Line first = dropped.get(dropped.size() - 1);
    String excerpt = Excerpt.of(bytes, first.start, first.start + first.text.length());
    return new Footer(to - first.start, dropped.size(), excerpt, totals);
  }

  /** The last line comes first. */
  private List<Line> lastLines(byte[] bytes, int from, int to, boolean whole) {
    List<Line> lines = new ArrayList<>();
    int wanted = requireNonNullElse(givenLines, MAX_NOTE_LINES) + 1;
    for (int end = to; end >= from && wanted > 0; ) {
      int start = end;
      while (start > from && bytes[start - 1] != '\n' && bytes[start - 1] != '\r') {
        start--;
      }
      if (start > from || whole) {
        Line line = new Line(start, new String(bytes, start, end - start, ISO_8859_1));
        lines.add(line);
        wanted -= isBlank(line) ? 0 : 1;
      }
      end =
          start
              - (start - 2 >= from && bytes[start - 2] == '\r' && bytes[start - 1] == '\n' ? 2 : 1);
    }
    return lines;
  }

  private int countGiven(List<Line> lines, int given, boolean whole) {
    int count = 0;
    int found = 0;
    for (; count < lines.size() && found < given; count++) {
      found += isBlank(lines.get(count)) ? 0 : 1;
    }
    if (found < given && !whole) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "The option skip_footer drops lines of up to 8 KB each. Remove these from the file.");
    }
    return count;
  }

  private int countNotes(List<Line> lines) {
    int count = 0;
    boolean noteSeen = false;
    for (int index = 0; index < lines.size(); index++) {
      Line line = lines.get(index);
      if (isBlank(line)) {
        count = index;
      } else if (!noteSeen && CLOSING_LINES.contains(line.text)) {
        count = index + 1;
      } else if (width > 1 && isNote(line, !noteSeen)) {
        noteSeen = true;
      } else {
        break;
      }
    }
    return count;
  }

  /** Only an unpadded last line may be a note although it reads as a value, as a row count does. */
  private boolean isNote(Line line, boolean last) {
    String text = withoutPadding(line);
    String mark = quote == Dialect.NONE ? "\n" : Character.toString(quote);
    boolean quoted = text.length() >= 2 && text.startsWith(mark) && text.endsWith(mark);
    String inner = quoted ? text.substring(1, text.length() - 1).replace(mark + mark, "") : text;
    // An odd quote may close a field that began above the blank line.
    long quotes = inner.chars().filter(character -> character == quote).count();
    boolean oneField =
        quoted
            ? quotes == 0
            : quotes % 2 == 0 && (delimiter.isEmpty() || !inner.contains(delimiter));
    return oneField
        && !text.contains("\\" + mark)
        && ((last && text.equals(line.text.strip()))
            || new ValueReader(ValueRules.DEFAULT).read(inner) <= 0);
  }

  private String totalsLabel(List<Line> lines) {
    String last =
        lines.stream().filter(line -> !isBlank(line)).map(Line::text).findFirst().orElse("");
    if (width < 2 || delimiter.isEmpty()) {
      return "";
    }
    for (String field : last.split(Pattern.quote(delimiter), -1)) {
      if (!field.isBlank()) {
        Matcher label = TOTALS.matcher(field.strip());
        return label.matches() ? label.group(1) : "";
      }
    }
    return "";
  }

  private boolean isBlank(Line line) {
    return withoutPadding(line).isEmpty();
  }

  private String withoutPadding(Line line) {
    int end = line.text.length();
    while (end > 0) {
      if (!delimiter.isEmpty() && line.text.startsWith(delimiter, end - delimiter.length())) {
        end -= delimiter.length();
      } else if (line.text.charAt(end - 1) == ' ' || line.text.charAt(end - 1) == '\t') {
        end--;
      } else {
        break;
      }
    }
    return line.text.substring(0, end);
  }
}
