package dev.paceline.formats.internal.csv;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.columnar.internal.Field;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.Layout.FileColumn;
import dev.paceline.formats.internal.source.Content;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.text.Excerpt;
import dev.paceline.formats.internal.text.ValueReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs the steps of detection in turn: skipped lines, dialect, titles and header, columns. */
final class LayoutDetector {
  private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=([^\"]|\\\\t)\"?[,;\\t]*");
  private static final int MAX_SEP_LINE_BYTES = 4096;

  private final DecodedText text;
  private final CsvOptions options;
  private final CsvOptions.Syntax syntax;
  private final List<String> warnings = new ArrayList<>();

  private LayoutDetector(DecodedText text, CsvOptions options, CsvOptions.Syntax syntax) {
    this.text = text;
    this.options = options;
    this.syntax = syntax;
  }

  /** The syntax is that of the options, or one with more in it that a scan has brought out. */
  static Layout detect(DecodedText text, CsvOptions options, CsvOptions.Syntax syntax)
      throws IOException {
    return new LayoutDetector(text, options, syntax).detect();
  }

  private Layout detect() throws IOException {
    Sample sample = sampleAfter(requireNonNullElse(options.skip(), 0));
    String delimiter = syntax.delimiter();
    Matcher sepLine = SEP_LINE.matcher(sample.firstLine(MAX_SEP_LINE_BYTES));
    if (sepLine.matches()) {
      delimiter = requireNonNullElse(delimiter, sepLine.group(1).replace("\\t", "\t"));
      sample = sampleAfter(sample.linesBefore() + 1);
    }
    ValueReader values = new ValueReader(options.rules());
    Content content = text.content();
    boolean expectsTabs = FileNames.suggestsTabs(content.file().name() + content.zipEntry());
    DialectDetector dialects = new DialectDetector(sample, syntax, values);
    DialectDetector.Reading reading = dialects.detect(delimiter, expectsTabs);
    if (reading.rows().isEmpty() && sample.enlarge()) {
      reading = dialects.detect(delimiter, expectsTabs);
    }
    if (reading.dialect().quote() == Dialect.NONE && syntax.quote() == null) {
      warnOfPlainQuotes(reading.rows());
    }
    List<SampleRow> rows = reading.filledRows();
    return layOut(sample, reading, new HeaderDetector(rows, options, values).detect());
  }

  private Sample sampleAfter(long lines) throws IOException {
    if (lines == 0) {
      return new Sample(text, text.start(), 0);
    }
    Dialect anyLines =
        new Dialect(
            "", Dialect.NONE, Dialect.NONE, Dialect.NONE, syntax.lineEnd(), Dialect.Trim.NONE);
    try (InputStream stream = text.content().open(text.start(), ReadProgress.NONE)) {
      Window window = new Window(stream, text.start(), 1 << 14, anyLines, FooterFinder.NONE);
      Tokenizer tokenizer = new Tokenizer(window, anyLines);
      for (boolean more = true; more && tokenizer.lines < lines; ) {
        more = tokenizer.skipLine();
      }
      return new Sample(text, window.offset(), tokenizer.lines);
    }
  }

  private Layout layOut(
      Sample sample, DialectDetector.Reading reading, HeaderDetector.Division division) {
    List<SampleRow> rows = reading.filledRows();
    List<SampleRow> titles = rows.subList(0, division.titles());
    List<SampleRow> table = rows.subList(division.titles(), rows.size());
    List<SampleRow> header = table.subList(0, division.headerRows());
    List<SampleRow> body = table.subList(division.headerRows(), table.size());
    List<SampleRow> above = rows.subList(0, titles.size() + header.size());
    long dataStart = above.isEmpty() ? sample.start() : above.get(above.size() - 1).end();
    long linesBefore =
        above.isEmpty() ? sample.linesBefore() : above.get(above.size() - 1).nextLine() - 1;
    checkNoFault(reading.rows(), table.isEmpty() ? Long.MAX_VALUE : dataStart);
    checkEncoding(header);
    warnOfDivision(titles, header, table);
    if (division.doubtful()) {
      warnings.add(
          ": line %d is read as the header, although some of its fields look like values. Set the option header to true or false to settle it."
              .formatted(header.get(0).line()));
    }

    List<String> fields =
        header.isEmpty()
            ? Collections.nCopies(
                body.stream().mapToInt(row -> row.fields().size()).max().orElse(0), "")
            : ColumnNames.join(header);
    List<FileColumn> columns = columns(fields, !header.isEmpty());
    int lastField = columns.stream().mapToInt(FileColumn::field).max().orElse(0);
    boolean positional = !options.columns().isEmpty() && header.isEmpty();
    return new Layout(
        text,
        reading.dialect(),
        dataStart,
        linesBefore,
        table.isEmpty() ? sample.linesBefore() : table.get(0).line() - 1,
        header.size(),
        Math.max(lastField + 1, positional ? 0 : fields.size()),
        columns,
        (int) body.stream().mapToLong(row -> row.end() - row.start()).average().orElse(1),
        body.stream().anyMatch(row -> row.nextLine() > row.line() + 1),
        header.stream().mapToLong(SampleRow::invalidBytes).sum(),
        List.copyOf(warnings));
  }

  /** The scan starts below the header, so a fault above that would go unseen. */
  private void checkNoFault(List<SampleRow> rows, long dataStart) {
    for (SampleRow row : rows) {
      if (row.start() < dataStart && row.outcome() != Tokenizer.Outcome.ROW) {
        throw Fault.of(row.outcome(), row.line()).toException(text.content().file(), false);
      }
    }
  }

  private void checkEncoding(List<SampleRow> header) {
    for (SampleRow row : header) {
      if (row.invalidBytes() > 0 && text.encoding() == ByteEncoding.UTF8) {
        throw Fault.notUtf8(row.line()).toException(text.content().file(), false);
      }
    }
  }

  private List<FileColumn> columns(List<String> fields, boolean hasHeader) {
    List<String> declared = options.columns().stream().map(Field::name).toList();
    if (options.columns().isEmpty()) {
      List<String> named = new ArrayList<>(options.names());
      named.addAll(fields.subList(Math.min(named.size(), fields.size()), fields.size()));
      return inOrder(ColumnNames.distinct(named));
    }
    List<FileColumn> found = inOrder(ColumnNames.distinct(fields));
    Set<String> keys = declared.stream().map(ColumnNames::key).collect(Collectors.toSet());
    List<FileColumn> matched =
        found.stream().filter(it -> keys.contains(ColumnNames.key(it.name()))).toList();
    if (!hasHeader || options.union().byPosition()) {
      return inOrder(declared);
    }
    long named = fields.stream().filter(field -> !field.isEmpty()).count();
    boolean renames =
        matched.size() < declared.size()
            && (declared.size() == fields.size() || declared.size() == named)
            && matched.stream()
                .allMatch(
                    it ->
                        it.field() < declared.size()
                            && declared.get(it.field()).equalsIgnoreCase(it.name()));
    if (renames) {
      warnings.add(
          ": the header's names differ from the declared ones, so columns were matched by position."
              + " Set match_by => 'position' to confirm that.");
      return inOrder(declared);
    }
    if (matched.isEmpty()) {
      throw new QueryException(
          ErrorCode.MALFORMED_FILE,
          "%s has none of the declared columns: its header is '%s'. Correct the names, or set match_by => 'position'."
              .formatted(text.content().file().name(), Excerpt.of(String.join(", ", fields))));
    }
    return matched;
  }

  private static List<FileColumn> inOrder(List<String> names) {
    return IntStream.range(0, names.size())
        .mapToObj(field -> new FileColumn(names.get(field), field))
        .toList();
  }

  private void warnOfDivision(
      List<SampleRow> titles, List<SampleRow> header, List<SampleRow> table) {
    if (table.isEmpty()) {
      warnings.add(" is empty.");
      return;
    }
    long line = table.get(0).line();
    if (!titles.isEmpty()) {
      warnings.add(
          ": skipped %d title line%s above line %d, starting with '%s'. Set the option skip to say where the table starts."
              .formatted(
                  titles.size(),
                  titles.size() == 1 ? "" : "s",
                  line,
                  Excerpt.of(String.join(" ", titles.get(0).fields()).strip())));
    }
    if (header.size() > 1 && options.headerRows() == null) {
      warnings.add(
          ": joined the %d rows from line %d on into column names. Set the option header_rows to change that."
              .formatted(header.size(), line));
    }
    boolean namesAreGiven = !options.columns().isEmpty() || !options.names().isEmpty();
    if (header.isEmpty() && options.header() == null) {
      warnings.add(
          ": found no header, so line %d is read as data%s. Set the option header to true or false to settle it."
              .formatted(line, namesAreGiven ? "" : " and the columns are column_1 and so on"));
    }
  }

  private void warnOfPlainQuotes(List<SampleRow> rows) {
    rows.stream()
        .filter(row -> row.fields().stream().anyMatch(field -> field.startsWith("\"")))
        .findFirst()
        .ifPresent(
            row ->
                warnings.add(
                    ": quotes are read as ordinary characters, as on line %d, since they do not enclose whole fields. Set the option quote to settle it."
                        .formatted(row.line())));
  }
}
