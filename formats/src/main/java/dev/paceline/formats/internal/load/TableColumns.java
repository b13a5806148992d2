package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.csv.Scan;
import dev.paceline.formats.internal.text.ColumnPlan;
import dev.paceline.formats.internal.text.Evidence;
import dev.paceline.formats.internal.text.Spelling;
import dev.paceline.formats.internal.text.Trait;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Matches the columns of a table's files, and settles the spelling of each from all their rows. */
record TableColumns(List<ParsedFile> files, List<TableColumn> columns) {
  /** Files times columns, which grows as a square if unrelated files share a folder. */
  private static final long MAX_PLACES = 20_000_000;

  static TableColumns of(List<ParsedFile> files, CsvOptions options) {
    boolean byPosition = options.union().byPosition() && options.columns().isEmpty();
    Map<String, Integer> indexes = new HashMap<>();
    List<String> names = new ArrayList<>();
    List<List<Integer>> places = new ArrayList<>();
    Function<String, Integer> add =
        name -> {
          checkSize(files.size(), names.size() + 1);
          names.add(name);
          places.add(new ArrayList<>(Collections.nCopies(files.size(), TableColumn.ABSENT)));
          return names.size() - 1;
        };
    options
        .columns()
        .forEach(field -> indexes.put(ColumnNames.key(field.name()), add.apply(field.name())));
    for (int file = 0; file < files.size(); file++) {
      List<String> ofFile = files.get(file).csv().names();
      for (int place = 0; place < ofFile.size(); place++) {
        String name = ofFile.get(place);
        int index =
            indexes.computeIfAbsent(
                byPosition ? Integer.toString(place) : ColumnNames.key(name),
                key -> add.apply(name));
        places.get(index).set(file, place);
      }
    }
    List<String> distinct = ColumnNames.distinct(names);
    Function<String, @Nullable DataType> declaredTypes = options.declaredTypes();
    boolean continental = isContinental(files);
    boolean commaDelimited =
        files.stream()
            .anyMatch(file -> file.csv().plan().layout().dialect().delimiter().equals(","));
    List<TableColumn> columns = new ArrayList<>();
    for (int index = 0; index < names.size(); index++) {
      DataType declared = declaredTypes.apply(names.get(index));
      Evidence evidence =
          evidence(files, places.get(index), ColumnPlan.of(options.rules(), declared));
      columns.add(
          new TableColumn(
              distinct.get(index),
              places.get(index),
              evidence,
              evidence.spelling(continental),
              declared));
    }
    return new TableColumns(files, followDecided(columns, commaDelimited));
  }

  static void checkSize(int files, int columns) {
    if ((long) files * columns > MAX_PLACES) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "The table has %d files and at least %d columns, but files times columns is limited to 20 million. Query fewer files, or set match_by => 'position'."
              .formatted(files, columns));
    }
  }

  private static Evidence evidence(List<ParsedFile> files, List<Integer> places, ColumnPlan plan) {
    Evidence evidence = plan.noEvidence();
    for (int file = 0; file < files.size(); file++) {
      if (places.get(file) != TableColumn.ABSENT) {
        evidence =
            evidence.and(files.get(file).csv().scan().columns().get(places.get(file)).evidence());
      }
    }
    return evidence;
  }

  static boolean isContinental(List<ParsedFile> files) {
    return files.stream().anyMatch(file -> file.csv().plan().layout().dialect().isContinental());
  }

  /** A column that its own values leave in doubt follows the others, if those agree. */
  private static List<TableColumn> followDecided(
      List<TableColumn> columns, boolean commaDelimited) {
    int decided = decidedSpellings(columns);
    List<TableColumn> settled = new ArrayList<>();
    for (TableColumn column : columns) {
      int others = decided & column.spelling().family();
      // Between commas, a few lists such as "1,2" must not make thousands of 1.234.
      boolean tooBold =
          others == Spelling.COMMA_NUMBER.bit()
              && commaDelimited
              && !column.evidence().has(Trait.COMMA);
      boolean follows =
          column.evidence().isUndecided() && Integer.bitCount(others) == 1 && !tooBold;
      settled.add(follows ? column.spelled(Spelling.firstOf(others)) : column);
    }
    return settled;
  }

  /** The spellings that some column's values prove against the other of their family. */
  static int decidedSpellings(List<TableColumn> columns) {
    int decided = 0;
    for (TableColumn column : columns) {
      if (column.evidence().has(Trait.AMBIGUOUS) && !column.evidence().isUndecided()) {
        decided |= column.spelling().bit();
      }
    }
    return decided;
  }

  /** The columns of a file, by their places in it, that it stored under another spelling. */
  Map<Integer, Spelling> misspelledIn(int file) {
    Map<Integer, Spelling> spellings = new HashMap<>();
    for (TableColumn column : columns) {
      Scan.Findings findings = column.findings(files, file);
      // With no value in any row, a column is not text enough to keep its quoted empty fields.
      boolean empty =
          !column.evidence().has(Trait.VALUE) && !column.evidence().has(Trait.NULL_MARKER);
      if (findings != null && !empty && !column.spelling().isIn(findings.evidence().storedFor())) {
        spellings.put(column.places().get(file), column.spelling());
      }
    }
    return spellings;
  }
}
