package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.source.Formats;
import dev.paceline.formats.internal.source.SheetFormat;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.typed.FormatOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The format of a table's files, settled anew from each listing.
 *
 * @param format null for CSV and for sheets, which the CSV reader takes
 * @param files those of that format
 * @param options the table's, as that reader wants them
 * @param dialect what to show in place of the CSV reader's syntax, for sheets
 */
record FormatChoice(
    @Nullable TableFormat format,
    List<TableFile> files,
    Map<String, String> options,
    List<String> warnings,
    Map<String, String> dialect) {
  static final String FORMAT = "format";
  static final String SHEET = "sheet";

  /** The CSV options that make sense for cells. */
  private static final List<String> SHEET_OPTIONS =
      List.of(
          SHEET,
          "skip",
          "header",
          "header_rows",
          "skip_footer",
          "trim",
          "null_values",
          "nullstr",
          "date_order",
          "date_format",
          "timestamp_format",
          "names",
          "types",
          "all_varchar",
          "match_by",
          "union_by_name",
          "filename",
          "hive_partitioning",
          "on_error");

  private static final Map<String, String> SHEET_SYNTAX =
      Map.of(
          "delimiter",
          ",",
          "quote",
          "\"",
          "escape",
          "\"",
          "encoding",
          "utf-8",
          "decimal_separator",
          ".");

  static FormatChoice of(TableDefinition definition) {
    List<TableFile> listed = TableFile.list(definition);
    Map<String, String> options = new HashMap<>(definition.options());
    String given = options.remove(FORMAT);
    Map<String, List<TableFile>> byFormat = new TreeMap<>();
    for (TableFile file : listed) {
      refuseTransactionLog(file, definition);
      byFormat
          .computeIfAbsent(
              FileNames.formatOf(file.fileName()).map(TableFormat::name).orElse(Formats.CSV),
              name -> new ArrayList<>())
          .add(file);
    }
    String name =
        given == null
            ? commonest(byFormat)
            : given.equalsIgnoreCase(Formats.CSV) ? Formats.CSV : Formats.named(given).name();
    List<TableFile> files = byFormat.getOrDefault(name, listed);
    List<String> warnings =
        given != null || files.size() == listed.size()
            ? List.of()
            : List.of(mixture(definition, name, byFormat));
    if (name.equals(Formats.CSV)) {
      return new FormatChoice(null, files, options, warnings, Map.of());
    }
    TableFormat format = Formats.named(name);
    return format instanceof SheetFormat workbooks
        ? ofSheets(workbooks, files, options, warnings)
        : new FormatChoice(format, files, options, warnings, Map.of());
  }

  private static FormatChoice ofSheets(
      SheetFormat workbooks,
      List<TableFile> files,
      Map<String, String> options,
      List<String> ofFiles) {
    String format = workbooks.name();
    FormatOptions.check("The format " + format, options.keySet(), SHEET_OPTIONS);
    String sheet = requireNonNullElse(options.remove(SHEET), "");
    options.putAll(SHEET_SYNTAX);
    List<String> warnings = new ArrayList<>(ofFiles);
    List<String> sheets = sheet.isEmpty() ? Sheets.of(files.get(0).source(), workbooks) : List.of();
    if (sheets.size() > 1) {
      warnings.add(
          "%s: read only the first of the sheets %s. Set the option sheet to choose one."
              .formatted(files.get(0).name(), String.join(", ", sheets)));
    }
    String fragment = new SourceFile.Sheet(format, sheet).fragment();
    return new FormatChoice(
        null,
        files.stream()
            .map(file -> new TableFile(file.uri() + fragment, file.name(), file.stamp()))
            .toList(),
        options,
        warnings,
        sheet.isEmpty() ? Map.of(FORMAT, format) : Map.of(FORMAT, format, SHEET, sheet));
  }

  /** Such a folder keeps files whose rows were deleted, so reading them all would mislead. */
  private static void refuseTransactionLog(TableFile file, TableDefinition definition) {
    if (file.name().contains("_delta_log/") && !definition.location().contains("_delta_log")) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "%s is a Delta Lake table, whose log Paceline does not read. To read all its files, old versions too, name '%1$s/*.parquet'."
              .formatted(definition.label()));
    }
  }

  private static String commonest(Map<String, List<TableFile>> byFormat) {
    return Collections.max(
            byFormat.entrySet(),
            Comparator.<Map.Entry<String, List<TableFile>>>comparingInt(
                    entry -> entry.getValue().size())
                .thenComparing(entry -> entry.getKey().equals(Formats.CSV))
                .thenComparingLong(
                    entry ->
                        entry.getValue().stream().mapToLong(file -> file.stamp().size()).sum()))
        .getKey();
  }

  private static String mixture(
      TableDefinition definition, String chosen, Map<String, List<TableFile>> byFormat) {
    List<TableFile> others =
        byFormat.entrySet().stream()
            .filter(entry -> !entry.getKey().equals(chosen))
            .flatMap(entry -> entry.getValue().stream())
            .toList();
    return "%s: read its %s files, and left out %s%s. Set the option format to settle it."
        .formatted(
            definition.label(),
            chosen,
            others.get(0).name(),
            others.size() == 1 ? "" : " and " + (others.size() - 1) + " more of other formats");
  }

  String name() {
    return format != null ? format.name() : dialect.getOrDefault(FORMAT, Formats.CSV);
  }

  /** Adds what the choice brought to light. */
  Snapshot describe(Snapshot snapshot) {
    if (warnings.isEmpty() && dialect.isEmpty()) {
      return snapshot;
    }
    Map<String, String> shown = new TreeMap<>(snapshot.dialect());
    if (!dialect.isEmpty()) {
      shown.keySet().retainAll(SHEET_OPTIONS);
      shown.putAll(dialect);
    }
    return new Snapshot(
        snapshot.data(),
        Stream.concat(warnings.stream(), snapshot.warnings().stream()).toList(),
        shown,
        snapshot.rejected());
  }
}
