package dev.paceline.server.internal.cli;

import com.google.common.collect.Iterators;
import com.google.common.reflect.Reflection;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.server.internal.output.Format;
import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.commons.lang3.reflect.FieldUtils;
import sqlline.OutputFormat;
import sqlline.SqlLine;

/**
 * Gives the shell the tables of {@code paceline sql}. Sqlline's own miscount wide characters, pass
 * control characters on, and drop the columns that do not fit without a word.
 *
 * <p>Its interface for formats names a class that is not public, and so needs reflection.
 */
final class ShellTables {
  private ShellTables() {}

  static void install(SqlLine shell, Supplier<OptionalInt> width) {
    Map<String, OutputFormat> formats = new HashMap<>(shell.getOutputFormats());
    formats.put(
        "table",
        Reflection.newProxy(
            OutputFormat.class,
            (proxy, method, arguments) ->
                method.getName().equals("print")
                    ? print((Iterator<?>) arguments[0], shell, width.get())
                    : method.invoke(shell, arguments)));
    shell.updateOutputFormats(formats);
  }

  private static int print(Iterator<?> rows, SqlLine shell, OptionalInt width) {
    try {
      Schema schema = schemaOf((ResultSetMetaData) field(rows, "rsMeta"));
      rows.next(); // The labels.
      Iterator<List<String>> values =
          Iterators.transform(rows, row -> Arrays.asList((String[]) field(row, "values")));
      return (int) Format.printTable(schema, values, linesTo(shell), width);
    } catch (IOException | SQLException e) {
      throw new IllegalStateException(e);
    }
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

  private static Object field(Object owner, String name) {
    try {
      return FieldUtils.readField(owner, name, true);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("Sqlline has changed", e);
    }
  }
}
