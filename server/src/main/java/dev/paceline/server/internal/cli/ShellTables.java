package dev.paceline.server.internal.cli;

import com.google.common.reflect.Reflection;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.server.internal.output.Format;
import dev.paceline.server.internal.output.RowPrinter;
import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.jspecify.annotations.Nullable;
import sqlline.OutputFormat;
import sqlline.SqlLine;

/**
 * Gives the shell the tables of {@code paceline sql}. Sqlline's own miscount wide characters, pass
 * control characters on, drop the columns that do not fit without a word, and cut times to seconds.
 *
 * <p>Its interface for formats takes a class that is not public and that hides the result set, so a
 * format can only be a proxy that reads a private field.
 */
final class ShellTables {
  private ShellTables() {}

  static void install(SqlLine shell, Supplier<OptionalInt> width) {
    Map<String, OutputFormat> formats = new HashMap<>(shell.getOutputFormats());
    OutputFormat own = formats.get("table");
    formats.put(
        "table",
        Reflection.newProxy(
            OutputFormat.class,
            (proxy, method, arguments) ->
                // After "!set incremental false", sqlline has read the result already.
                method.getName().equals("print") && shell.getOpts().getIncremental()
                    ? print(
                        (ResultSet) FieldUtils.readField(arguments[0], "rs", true),
                        shell,
                        width.get())
                    : method.invoke(own, arguments)));
    shell.updateOutputFormats(formats);
  }

  private static int print(ResultSet rows, SqlLine shell, OptionalInt width)
      throws IOException, SQLException {
    Schema schema = schemaOf(rows.getMetaData());
    RowPrinter table = Format.TABLE.printer(schema, linesTo(shell), width);
    int count = 0;
    for (; rows.next(); count++) {
      List<@Nullable String> values = new ArrayList<>();
      for (int column = 1; column <= schema.size(); column++) {
        values.add(rows.getString(column));
      }
      table.row(values);
    }
    table.end();
    return count;
  }

  /** A table only needs to know which columns are numbers, and which are text that may be cut. */
  private static Schema schemaOf(ResultSetMetaData result) throws SQLException {
    List<Field> fields = new ArrayList<>();
    for (int column = 1; column <= result.getColumnCount(); column++) {
      DataType other =
          result.getColumnType(column) == Types.VARCHAR ? DataType.VARCHAR : DataType.NULL;
      fields.add(
          new Field(
              result.getColumnLabel(column),
              result.isSigned(column) ? DataType.DOUBLE : other,
              true));
    }
    return new Schema(fields);
  }

  /** Through sqlline, so that its !record works. A table is written a whole line at a time. */
  private static Writer linesTo(SqlLine shell) {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) {
        new String(text, offset, length).lines().forEach(shell::output);
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }
}
