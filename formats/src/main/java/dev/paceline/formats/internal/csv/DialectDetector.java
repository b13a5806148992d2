package dev.paceline.formats.internal.csv;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.formats.internal.text.ValueReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Chooses the dialect under which a sample looks most like a table. */
final class DialectDetector {
  /** A dialect and the sample's rows under it. */
  record Reading(Dialect dialect, List<SampleRow> rows) {
    List<SampleRow> filledRows() {
      return rows.stream().filter(row -> !row.isBlank()).toList();
    }

    long badlyQuotedRows() {
      return rows.stream().filter(SampleRow::badQuoting).count();
    }

    long quotedRows() {
      return rows.stream().filter(row -> row.quotedFields() > 0).count();
    }
  }

  /** The earlier wins a tie, since commas are the likeliest to occur inside values. */
  private static final String DELIMITERS = "\t;|,\u0001";

  /** These count only in a sample that they cut evenly and that no other delimiter fits. */
  private static final String RARE_DELIMITERS = "^~";

  private static final int ROWS_TO_TYPE = 20;

  private final Sample sample;
  private final CsvOptions.Syntax given;
  private final ValueReader values;

  DialectDetector(Sample sample, CsvOptions.Syntax given, ValueReader values) {
    this.sample = sample;
    this.given = given;
    this.values = values;
  }

  Reading detect(@Nullable String knownDelimiter, boolean expectsTabs) throws IOException {
    if (knownDelimiter != null) {
      return read(knownDelimiter);
    }
    List<Reading> tables = candidates(DELIMITERS);
    if (tables.isEmpty()) {
      tables =
          candidates(RARE_DELIMITERS).stream()
              .filter(it -> evenness(it) == 1 && it.rows.size() > 1)
              .toList();
    }
    Reading best = tables.isEmpty() ? null : tables.get(0);
    for (int i = 1; best != null && i < tables.size(); i++) {
      best = score(tables.get(i), expectsTabs) > score(best, expectsTabs) ? tables.get(i) : best;
    }
    return best == null || isOneColumnWithCommas(best) ? read("") : best;
  }

  private List<Reading> candidates(String delimiters) throws IOException {
    List<Reading> candidates = new ArrayList<>();
    for (int i = 0; i < delimiters.length(); i++) {
      char delimiter = delimiters.charAt(i);
      if (sample.count(delimiter) > 0 && !Objects.equals(given.quote(), (int) delimiter)) {
        Reading reading = read(String.valueOf(delimiter));
        if (isTable(reading)) {
          candidates.add(reading);
        }
      }
    }
    return candidates;
  }

  /** Whether the first row has several fields, or most rows do once any titles have passed. */
  private static boolean isTable(Reading reading) {
    if (reading.rows.stream().anyMatch(row -> row.outcome() == Tokenizer.Outcome.TOO_MANY_FIELDS)) {
      return true; // To be refused as such.
    }
    List<SampleRow> rows = reading.filledRows();
    int titles = (int) rows.stream().takeWhile(row -> row.fields().size() < 2).count();
    long split = rows.stream().filter(row -> row.fields().size() > 1).count();
    if (split == 0 || titles == 0) {
      return split > 0;
    }
    boolean setOff = rows.get(titles).line() > rows.get(titles - 1).nextLine();
    return split >= 2 && (setOff || split > titles) && 3 * split >= 2L * (rows.size() - titles);
  }

  /** A heading directly above values such as 1,5 or Doe, Jane is not a title above two columns. */
  private boolean isOneColumnWithCommas(Reading reading) {
    List<SampleRow> rows = reading.filledRows();
    if (!reading.dialect.delimiter().equals(",")
        || rows.size() < 2
        || rows.get(0).fields().size() > 1
        || rows.get(0).nextLine() < rows.get(1).line()) {
      return false;
    }
    List<SampleRow> body = rows.subList(1, rows.size());
    boolean trimmed = reading.dialect.trim() != Dialect.Trim.NONE;
    return body.stream().allMatch(row -> values.read(String.join(",", row.fields())) != 0)
        || body.stream()
            .allMatch(
                row ->
                    (trimmed || (row.quotedFields() == 0 && isPadded(row)))
                        && row.fields().stream().allMatch(field -> values.read(field) == 0));
  }

  private double score(Reading reading, boolean expectsTabs) {
    List<SampleRow> rows = reading.filledRows();
    if (rows.isEmpty()) {
      return Double.NEGATIVE_INFINITY;
    }
    double split =
        (double) rows.stream().filter(row -> row.fields().size() > 1).count() / rows.size();
    double typed =
        rows.stream()
            .skip(Math.max(0, rows.size() - ROWS_TO_TYPE))
            .flatMap(row -> row.fields().stream())
            .mapToInt(field -> values.read(field) > 0 ? 1 : 0)
            .average()
            .orElse(0);
    // A delimiter that is only in values leaves the header whole; one only in a title, the rest.
    boolean splitsFirst = rows.get(0).fields().size() > 1 && 2 * split > 1;
    return 2 * split
        + evenness(reading)
        + typed / 2
        + (splitsFirst ? 1 : 0)
        + (rows.get(0).fields().size() == usualWidth(rows) && splitsFirst ? 0.5 : 0)
        + 0.5 * reading.quotedRows() / reading.rows.size()
        - 2.0 * reading.badlyQuotedRows() / reading.rows.size()
        + (expectsTabs && reading.dialect.delimiter().equals("\t") ? 1 : 0);
  }

  /** The share of rows that have the commonest number of fields. */
  private static double evenness(Reading reading) {
    List<SampleRow> rows = reading.filledRows();
    int usual = usualWidth(rows);
    return rows.stream().mapToInt(row -> row.fields().size() == usual ? 1 : 0).average().orElse(0);
  }

  private static int usualWidth(List<SampleRow> rows) {
    Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
    rows.forEach(row -> counts.merge(row.fields().size(), 1, Integer::sum));
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** Settles the rest of the dialect for one delimiter. */
  private Reading read(String delimiter) throws IOException {
    int quote = requireNonNullElse(given.quote(), (int) '"');
    Dialect plain =
        new Dialect(
            delimiter,
            quote,
            requireNonNullElse(given.escape(), quote),
            given.comment(),
            given.lineEnd(),
            requireNonNullElse(given.trim(), Dialect.Trim.NONE));
    Reading reading = read(plain);
    if (given.trim() == null && isPadded(reading)) {
      reading = read(plain.withTrim(Dialect.Trim.LEADING));
    }
    if (given.escape() == null && sample.count('\\') > 0) {
      Reading escaped = read(reading.dialect.withQuoting(quote, '\\'));
      reading = isTidier(escaped, reading) ? escaped : reading;
    }
    return given.quote() == null ? withOtherQuote(reading) : reading;
  }

  private Reading withOtherQuote(Reading reading) throws IOException {
    String delimiter = reading.dialect.delimiter();
    if (delimiter.equals("\t") && reading.badlyQuotedRows() >= Math.max(1, reading.quotedRows())) {
      Reading unquoted = read(reading.dialect.withQuoting(Dialect.NONE, Dialect.NONE));
      return reading.rows.get(0).quotedFields() == 0 && evenness(unquoted) >= evenness(reading)
          ? unquoted
          : reading;
    }
    if (reading.quotedRows() == 0 && sample.count('\'') >= 2 && !delimiter.contains("'")) {
      Reading single =
          read(reading.dialect.withQuoting('\'', requireNonNullElse(given.escape(), (int) '\'')));
      boolean common = single.quotedRows() >= 2 && 2 * single.quotedRows() >= single.rows.size();
      boolean helps =
          common || (single.quotedRows() > 0 && evenness(single) == 1 && evenness(reading) < 1);
      boolean swallowsLines = single.rows.size() < reading.rows.size();
      return helps && single.badlyQuotedRows() == 0 && !swallowsLines ? single : reading;
    }
    return reading;
  }

  private static boolean isTidier(Reading candidate, Reading reading) {
    return candidate.badlyQuotedRows() == 0
        && (reading.badlyQuotedRows() > 0
            || (evenness(candidate) > evenness(reading)
                && candidate.rows.size() >= reading.rows.size()));
  }

  /** Whether a space follows every delimiter, in the header too. */
  private static boolean isPadded(Reading reading) {
    List<SampleRow> rows = reading.filledRows();
    int usual = usualWidth(rows);
    List<SampleRow> full = rows.stream().filter(row -> row.fields().size() >= usual).toList();
    List<SampleRow> table = rows.stream().filter(row -> row.span() > 1).toList();
    return usual > 1
        && !table.isEmpty()
        && (table.get(0).field(1).startsWith(" ")
            || (table.get(0).fields().size() < usual
                && table.size() > 1
                && table.get(1).field(1).startsWith(" ")))
        && full.stream().allMatch(DialectDetector::isPadded)
        && full.stream().anyMatch(row -> row.span() > 1);
  }

  private static boolean isPadded(SampleRow row) {
    // A delimiter inside quotes that a space hid has cut a field in two.
    return row.fields().stream().anyMatch(field -> field.startsWith(" \""))
        || row.fields().stream()
                .skip(1)
                .filter(field -> !field.isEmpty() && !field.startsWith(" "))
                .count()
            <= row.quotedFields();
  }

  private Reading read(Dialect dialect) throws IOException {
    return new Reading(dialect, sample.rows(dialect));
  }
}
