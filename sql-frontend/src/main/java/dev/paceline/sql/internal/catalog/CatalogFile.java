package dev.paceline.sql.internal.catalog;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.StatementParser;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The text of the file that keeps a folder's views and tables: a format line, and plain SQL. The
 * format's number also stands for the layout of the {@link TableFiles}.
 */
final class CatalogFile {
  static final String NAME = "paceline.sql";

  private static final int FORMAT = 1;
  private static final String HEADING = "-- Paceline catalog, format ";
  private static final Pattern FORMAT_LINE = Pattern.compile("\uFEFF?" + HEADING + "(\\d{1,9})\\b");

  private CatalogFile() {}

  static String write(Collection<Entry> entries) {
    StringBuilder text =
        new StringBuilder(
            HEADING + FORMAT + "\n-- Paceline rewrites this file, and keeps no other comments.\n");
    entries.stream()
        .sorted(Comparator.comparing(Entry::name))
        .forEach(entry -> text.append('\n').append(definition(entry)).append(";\n"));
    return text.toString();
  }

  static Map<String, Entry> read(Path folder, String text) {
    Matcher heading = FORMAT_LINE.matcher(text);
    if (!heading.lookingAt()) {
      throw damaged(
          "Its first line is not \""
              + HEADING
              + FORMAT
              + "\". If it is a file of your own, rename it.");
    }
    if (Integer.parseInt(heading.group(1)) != FORMAT) {
      throw damaged("It has format " + heading.group(1) + ", which needs a newer Paceline.");
    }
    Map<String, Entry> entries = new HashMap<>();
    try {
      for (SqlText statement : SqlText.statementsOf(text)) {
        Entry entry = entry(folder, statement);
        entries.put(Names.key(entry.name()), entry);
      }
    } catch (QueryException e) {
      throw damaged(e.getMessage());
    }
    return entries;
  }

  static QueryException damaged(String reason) {
    return new QueryException(
        ErrorCode.MALFORMED_FILE, "Cannot read the views and tables in " + NAME + ". " + reason);
  }

  private static Entry entry(Path folder, SqlText source) {
    Statement statement = StatementParser.parse(source);
    if (statement instanceof Statement.CreateView view) {
      return new FoundTable.View(
          view.creation().name().text(), view.columns(), source.spanning(view.query()));
    }
    if (statement instanceof Statement.CreateExternalTable table) {
      return new Entry.External(
          table.creation().name().text(),
          TableDefinition.of(folder, table.location())
              .withOptions(table.options())
              .withColumns(table.columns()));
    }
    if (statement instanceof Statement.CreateTable table
        && table.files().stream().allMatch(TableFiles::isOurs)) {
      return new Entry.Stored(table.creation().name().text(), table.shape(), table.files());
    }
    throw source.error(
        ErrorCode.MALFORMED_FILE, "This is not a statement that Paceline writes.", 0);
  }

  private static String definition(Entry entry) {
    String name = Names.quoted(entry.name());
    if (entry instanceof FoundTable.View view) {
      String columns =
          view.columns().isEmpty() ? "" : " " + list(view.columns().stream().map(Names::quoted));
      return "CREATE VIEW " + name + columns + " AS\n" + view.query();
    }
    if (entry instanceof Entry.Stored table) {
      String files =
          table.files().stream().map(file -> "\n  " + Names.literal(file)).collect(joining(","));
      return "CREATE TABLE " + name + " " + table.shape().toSql() + " FILES (" + files + "\n)";
    }
    TableDefinition table = ((Entry.External) entry).definition();
    String columns =
        table.columns().isEmpty() ? "" : " " + TableShape.of(new Schema(table.columns())).toSql();
    String options =
        list(
            table.options().entrySet().stream()
                .map(
                    option ->
                        Names.quoted(option.getKey()) + " = " + Names.literal(option.getValue())));
    return "CREATE EXTERNAL TABLE "
        + name
        + columns
        + " LOCATION "
        + Names.literal(table.location())
        + (table.options().isEmpty() ? "" : " OPTIONS " + options);
  }

  private static String list(Stream<String> items) {
    return items.collect(joining(", ", "(", ")"));
  }
}
