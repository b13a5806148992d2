package dev.paceline.server.internal.console;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import java.util.List;

/**
 * A column, as a page needs to know it.
 *
 * @param role how its values sort and plot: "number", "time" or "text"
 */
record ColumnInfo(String name, String type, String role) {
  static List<ColumnInfo> allOf(Schema schema) {
    return schema.fields().stream()
        .map(field -> new ColumnInfo(field.name(), field.type().toString(), roleOf(field.type())))
        .toList();
  }

  private static String roleOf(DataType type) {
    if (type.isNumeric()) {
      return "number";
    }
    return type.equals(DataType.DATE) || type.equals(DataType.TIMESTAMP) ? "time" : "text";
  }
}
