package dev.paceline.benchmarks.sql;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A table with its declared columns, which only the peers are told: Paceline detects them.
 *
 * <p>Timestamps are written as in the bike-share files, {@code 8/29/2013 14:13}.
 */
public record CsvTable(String name, List<Column> columns) {
  /** A column, with a type that DuckDB and Spark both know. */
  public record Column(String name, String type) {}

  /** A table from declarations such as {@code Start Date TIMESTAMP}: the last word is the type. */
  public static CsvTable of(String name, String... declarations) {
    return new CsvTable(name, Arrays.stream(declarations).map(CsvTable::column).toList());
  }

  private static Column column(String declaration) {
    int space = declaration.lastIndexOf(' ');
    return new Column(declaration.substring(0, space), declaration.substring(space + 1));
  }

  public List<String> header() {
    return columns.stream().map(Column::name).toList();
  }

  /** The table's file in a data folder. */
  public Path file(Path folder) {
    return folder.resolve(name + ".csv");
  }

  /** The table's file, or a glob of its files if the folder keeps them in a sub-folder. */
  String glob(Path folder) {
    Path subFolder = folder.resolve(name);
    return Files.isDirectory(subFolder) ? subFolder + "/*.csv*" : file(folder).toString();
  }

  /** DuckDB's call that reads the table. It matches the columns of several files by position. */
  public String readCsv(Path folder) {
    String types =
        columns.stream()
            .map(column -> Query.literal(column.name()) + ": " + Query.literal(column.type()))
            .collect(Collectors.joining(", "));
    return "read_csv(%s, header = true, columns = {%s}, timestampformat = '%%m/%%d/%%Y %%H:%%M')"
        .formatted(Query.literal(glob(folder)), types);
  }
}
