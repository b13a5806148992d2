package dev.paceline.server.internal.console;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.sql.internal.syntax.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A table's final types, how its files were read, and what was assumed. Finding out loads it. */
record TableDetails(List<ColumnInfo> columns, Map<String, String> dialect, List<String> warnings) {
  /** DESCRIBE gives the dialect in the form that read_csv takes. */
  private static final Pattern OPTION = Pattern.compile("(\\w+) => '((?:[^']|'')*+)'");

  static TableDetails of(SqlService session, String table, CancelSignal signal) {
    try (Cursor cursor = session.execute(Command.of("DESCRIBE " + Names.quoted(table)), signal)) {
      int column = cursor.heading().schema().orElseThrow().names().indexOf("dialect");
      Map<String, String> dialect = new LinkedHashMap<>();
      for (Batch rows = cursor.next(); rows != null; rows = cursor.next()) {
        if (JavaValues.get(rows.column(column), DataType.VARCHAR, 0) instanceof String options) {
          OPTION
              .matcher(options)
              .results()
              .forEach(it -> dialect.put(it.group(1), it.group(2).replace("''", "'")));
        }
      }
      return new TableDetails(
          ColumnInfo.allOf(session.columns(table, new CancelSignal())),
          dialect,
          cursor.heading().warnings());
    }
  }
}
