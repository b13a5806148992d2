package dev.paceline.formats.internal.load;

import dev.paceline.formats.internal.csv.Fault;
import dev.paceline.formats.internal.csv.Scan;
import dev.paceline.formats.internal.text.Excerpt;
import dev.paceline.formats.internal.text.Spelling;
import dev.paceline.formats.internal.text.Strays;
import dev.paceline.formats.internal.text.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Says what was skipped or assumed in reading a table, each time with the option that settles it.
 */
final class TableWarnings {
  private static final int MAX_PER_KIND = 20;
  private static final int MAX_NAMED = 6;

  private final String location;
  private final List<ParsedFile> files;
  private final List<TableColumn> columns;

  private TableWarnings(String location, TableColumns table) {
    this.location = location;
    this.files = table.files();
    this.columns = table.columns();
  }

  static List<String> of(String location, TableColumns table) {
    TableWarnings warnings = new TableWarnings(location, table);
    int decided = TableColumns.decidedSpellings(table.columns());
    return Stream.of(
            warnings.ofFiles(),
            warnings.ofRejectedRows(),
            warnings.ofDrift(),
            table.columns().stream().flatMap(column -> warnings.ofDoubt(column, decided)),
            table.columns().stream().flatMap(warnings::ofStrays),
            warnings.ofTraits())
        .flatMap(ofKind -> capped(location, ofKind))
        .toList();
  }

  static Stream<String> capped(String location, Stream<String> warnings) {
    List<String> all = warnings.toList();
    return all.size() <= MAX_PER_KIND
        ? all.stream()
        : Stream.concat(
            all.stream().limit(MAX_PER_KIND),
            Stream.of(
                "%s: %d more warnings like these are not shown."
                    .formatted(location, all.size() - MAX_PER_KIND)));
  }

  private Stream<String> ofFiles() {
    return files.stream()
        .flatMap(file -> file.csv().warnings().stream().map(text -> file.name() + text));
  }

  private Stream<String> ofRejectedRows() {
    long count = files.stream().mapToLong(file -> file.csv().scan().incidents().faultCount()).sum();
    long listed =
        files.stream().mapToLong(file -> file.csv().scan().incidents().faults().size()).sum();
    return files.stream()
        .filter(file -> file.csv().scan().incidents().faultCount() > 0)
        .limit(1)
        .map(
            file -> {
              Fault first = file.csv().scan().incidents().faults().get(0);
              return "%s: skipped %d row%s that could not be read%s. The first is %s line %d: %s."
                  .formatted(
                      location,
                      count,
                      count == 1 ? "" : "s",
                      listed < count ? ", of which " + listed + " are listed as rejected" : "",
                      file.name(),
                      first.line(),
                      first.reason());
            });
  }

  private Stream<String> ofDrift() {
    List<Integer> tables =
        IntStream.range(0, files.size())
            .filter(file -> !files.get(file).csv().names().isEmpty())
            .boxed()
            .toList();
    List<String> gaps = new ArrayList<>();
    for (TableColumn column : columns) {
      List<Integer> lacking =
          tables.stream().filter(file -> column.places().get(file) == TableColumn.ABSENT).toList();
      if (!lacking.isEmpty()) {
        String others = lacking.size() == 1 ? "" : " and " + (lacking.size() - 1) + " more";
        gaps.add(
            "\"%s\" is not in %s%s"
                .formatted(Excerpt.of(column.name()), files.get(lacking.get(0)).name(), others));
      }
    }
    return drift(gaps).map(text -> location + text).stream();
  }

  /** What follows a table's name if some of its files lack columns. */
  static Optional<String> drift(List<String> gaps) {
    return gaps.isEmpty()
        ? Optional.empty()
        : Optional.of(
            ": the files differ in their columns, and a column is null where a file lacks it: %s. If columns were only renamed, set match_by => 'position'."
                .formatted(some(gaps, "; ")));
  }

  private Stream<String> ofDoubt(TableColumn column, int decided) {
    if (!column.evidence().isUndecided()) {
      return ofOverruledFile(column);
    }
    Spelling spelling = column.spelling();
    if (spelling.isIn(Spelling.DATES)) {
      return about(
          column,
          "no value shows whether the day or the month comes first; assumed %s first. Set date_order => 'dmy' or 'mdy'."
              .formatted(spelling == Spelling.DAY_FIRST ? "day" : "month"));
    }
    boolean plainlyPoints =
        spelling == Spelling.POINT_NUMBER
            && !column.evidence().has(Trait.COMMA)
            && !Spelling.COMMA_NUMBER.isIn(decided)
            && (spelling.isIn(decided) || !TableColumns.isContinental(files));
    return plainlyPoints
        ? Stream.empty()
        : about(
            column,
            "no value shows whether a mark such as that in 1%s234 separates thousands or decimals; assumed that the decimal separator is '%s'. Set the option decimal_separator."
                .formatted(
                    column.evidence().has(Trait.COMMA) ? "," : ".",
                    spelling == Spelling.POINT_NUMBER ? "." : ","));
  }

  /** Files may come from different places, so one that alone would be read otherwise is named. */
  private Stream<String> ofOverruledFile(TableColumn column) {
    boolean continental = TableColumns.isContinental(files);
    for (int file = 0; file < files.size() && column.spelling() != Spelling.TEXT; file++) {
      Scan.Findings findings = column.findings(files, file);
      if (findings != null
          && findings.evidence().isUndecided()
          && findings.evidence().spelling(continental) != column.spelling()) {
        String doubt =
            column.spelling().isIn(Spelling.DATES) ? "order of day and month" : "decimal separator";
        return about(
            column,
            "no value in %s shows the %s, so it is read as the other files are. If it differs, query it by itself."
                .formatted(files.get(file).name(), doubt));
      }
    }
    return Stream.empty();
  }

  private Stream<String> ofStrays(TableColumn column) {
    if (column.spelling() != Spelling.TEXT || column.declared() != null) {
      return Stream.empty();
    }
    Strays strays = Strays.NONE;
    for (int file = 0; file < files.size(); file++) {
      Scan.Findings findings = column.findings(files, file);
      strays = findings == null ? strays : strays.and(findings.strays(), file, 0);
    }
    Strays.Sighting first = strays.first();
    if (first != null && strays.unit() != null) {
      return about(
          column,
          "kept as text, since its numbers carry the unit '%s', as in %s. Remove it with replace(), and cast."
              .formatted(strays.unit(), describe(first)));
    }
    if (strays.conforming() == 0 || strays.conforming() < strays.count()) {
      return Stream.empty();
    }
    if (first == null) {
      return about(column, "kept as text, since no numeric type holds all its digits.");
    }
    String kind =
        switch (Spelling.firstOf(strays.spellings())) {
          case POINT_NUMBER, COMMA_NUMBER -> "plain numbers";
          case MONTH_FIRST, DAY_FIRST -> "dates";
          case TIME -> "times";
          default -> "booleans";
        };
    return about(
        column,
        "kept as text, since %d of its values %s not %s like the other %d; the first is %s. Set null_values if such values mean null, or header_rows if they are labels, or use TRY_CAST."
            .formatted(
                strays.count(),
                strays.count() == 1 ? "is" : "are",
                kind,
                strays.conforming(),
                describe(first)));
  }

  private String describe(Strays.Sighting value) {
    return "'%s' in %s line %d"
        .formatted(value.value(), files.get(value.file()).name(), value.line());
  }

  private Stream<String> ofTraits() {
    return Stream.of(
            having(
                column -> column.evidence().has(Trait.NULL_MARKER) && column.declared() == null,
                "NA or a similar marker was read as null in %s. Set null_values to name the markers"
                    + " yourself."),
            having(
                column -> column.evidence().has(Trait.TWO_DIGIT_YEAR),
                "two-digit years in %s were read as 1969 to 2068, after day and month. Set"
                    + " date_format if that is wrong."),
            having(
                column ->
                    column.evidence().has(Trait.OFFSET) && column.evidence().has(Trait.LOCAL_TIME),
                "only some timestamps in %s have an offset. Those were converted to UTC, and the"
                    + " others kept as they are."),
            having(
                column -> column.evidence().has(Trait.BARE_EXPONENT) && column.declared() == null,
                "values such as 12E3 in %s were read as numbers. If they are codes, use the option"
                    + " types to read them as VARCHAR."),
            having(
                column -> column.evidence().has(Trait.NANOSECONDS),
                "times in %s were cut to microseconds. Use the option types to read them as"
                    + " VARCHAR."),
            having(
                column ->
                    column.evidence().has(Trait.MANY_DIGITS)
                        && column.declared() == null
                        && column.type().isFloating(),
                "numbers in %s were rounded to the 17 digits of a DOUBLE. Use the option types to"
                    + " read them as DECIMAL."))
        .flatMap(warning -> warning);
  }

  private Stream<String> having(Predicate<TableColumn> test, String message) {
    List<String> names =
        columns.stream()
            .filter(column -> column.spelling() != Spelling.TEXT && test.test(column))
            .map(column -> "\"" + Excerpt.of(column.name()) + "\"")
            .toList();
    return names.isEmpty()
        ? Stream.empty()
        : Stream.of(location + ": " + message.replace("%s", some(names, ", ")));
  }

  private Stream<String> about(TableColumn column, String message) {
    return Stream.of("%s, column \"%s\": %s".formatted(location, column.name(), message));
  }

  private static String some(List<String> items, String separator) {
    String named = String.join(separator, items.subList(0, Math.min(MAX_NAMED, items.size())));
    return items.size() <= MAX_NAMED
        ? named
        : named + separator + "and " + (items.size() - MAX_NAMED) + " more";
  }
}
