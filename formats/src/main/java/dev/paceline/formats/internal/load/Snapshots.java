package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.csv.ReadOption;
import dev.paceline.formats.internal.load.PathColumns.PathColumn;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.text.Spelling;
import dev.paceline.formats.internal.text.Trait;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Puts a {@link Snapshot} together. */
final class Snapshots {
  private static final Schema REJECTED =
      Schema.of(
          new Field("file", DataType.VARCHAR, false),
          new Field("line", DataType.BIGINT, false),
          new Field("reason", DataType.VARCHAR, false));

  private Snapshots() {}

  static Snapshot of(
      String location, TableColumns columns, List<PathColumn> pathColumns, CsvOptions options) {
    TableAssembler assembler = new TableAssembler(columns, pathColumns, options.columns());
    checkNames(location, assembler.schema().names(), columns, options);
    return new Snapshot(
        assembler.assemble(),
        TableWarnings.of(location, columns),
        dialect(columns),
        rejected(columns.files()));
  }

  private static void checkNames(
      String location, List<String> names, TableColumns columns, CsvOptions options) {
    Set<String> keys = names.stream().map(ColumnNames::key).collect(Collectors.toSet());
    for (Field typed : options.types()) {
      if (!keys.contains(ColumnNames.key(typed.name()))) {
        throw new QueryException(
            ErrorCode.UNKNOWN_COLUMN,
            "The option types names the column \"%s\", which %s does not have.%s"
                .formatted(typed.name(), location, NearNames.hint(typed.name(), names)));
      }
    }
    if (options.union().addsFileName()
        && columns.columns().stream()
            .anyMatch(it -> it.name().equalsIgnoreCase(PathColumns.FILE_NAME))) {
      throw new QueryException(
          ErrorCode.AMBIGUOUS_NAME,
          location
              + " already has a column \"filename\". Rename it with the option names, or drop the"
              + " option filename.");
    }
  }

  /** Where files or columns differ, all their values are given. */
  private static Map<String, String> dialect(TableColumns table) {
    Map<String, Set<String>> values = new LinkedHashMap<>();
    BiConsumer<String, String> add =
        (name, value) -> values.computeIfAbsent(name, unused -> new LinkedHashSet<>()).add(value);
    table.files().forEach(file -> file.csv().dialect().forEach(add));
    for (TableColumn column : table.columns()) {
      Spelling spelling = column.spelling();
      if (spelling.isIn(Spelling.NUMBERS) && column.evidence().has(Trait.AMBIGUOUS)) {
        add.accept(
            ReadOption.DECIMAL_SEPARATOR.optionName(),
            spelling == Spelling.COMMA_NUMBER ? "," : ".");
      } else if (spelling.isIn(Spelling.DATES) && column.evidence().has(Trait.AMBIGUOUS)) {
        add.accept(
            ReadOption.DATE_ORDER.optionName(), spelling == Spelling.DAY_FIRST ? "dmy" : "mdy");
      }
    }
    Map<String, String> dialect = new LinkedHashMap<>();
    values.forEach((name, all) -> dialect.put(name, String.join(" or ", all)));
    return Collections.unmodifiableMap(dialect);
  }

  static TableData rejected(List<ParsedFile> files) {
    List<List<Object>> rows = new ArrayList<>();
    for (ParsedFile file : files) {
      file.csv()
          .scan()
          .incidents()
          .faults()
          .forEach(fault -> rows.add(List.of(file.name(), fault.line(), fault.reason())));
    }
    return MemoryTables.of(
        REJECTED, rows.isEmpty() ? List.of() : List.of(Batch.ofRows(REJECTED.types(), rows)));
  }
}
