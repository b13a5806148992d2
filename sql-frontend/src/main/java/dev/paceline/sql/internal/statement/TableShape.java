package dev.paceline.sql.internal.statement;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The columns and constraints that a CREATE TABLE declares.
 *
 * @param schema a field that is not nullable is NOT NULL
 * @param defaults the SQL of each default, by the index of its column
 * @param primaryKey indexes of columns; empty if there is none
 * @param uniqueKeys the other sets of columns in which no two rows may agree
 */
public record TableShape(
    Schema schema,
    Map<Integer, String> defaults,
    List<Integer> primaryKey,
    List<List<Integer>> uniqueKeys) {
  public static TableShape of(Schema schema) {
    return new TableShape(schema, Map.of(), List.of(), List.of());
  }

  /** The primary key and the unique keys. */
  public List<List<Integer>> keys() {
    return primaryKey.isEmpty()
        ? uniqueKeys
        : Stream.concat(Stream.of(primaryKey), uniqueKeys.stream()).toList();
  }

  /** The declaration, one column or key to a line. */
  public String toSql() {
    List<String> parts = new ArrayList<>();
    for (int index = 0; index < schema.size(); index++) {
      Field field = schema.field(index);
      parts.add(
          Names.quoted(field.name())
              + " "
              + field.type()
              + (field.nullable() ? "" : " NOT NULL")
              + (defaults.containsKey(index) ? " DEFAULT " + defaults.get(index) : ""));
    }
    if (!primaryKey.isEmpty()) {
      parts.add("PRIMARY KEY " + namesOf(primaryKey));
    }
    uniqueKeys.forEach(key -> parts.add("UNIQUE " + namesOf(key)));
    return "(\n  " + String.join(",\n  ", parts) + "\n)";
  }

  public String namesOf(List<Integer> key) {
    return schema.select(key).names().stream().map(Names::quoted).collect(joining(", ", "(", ")"));
  }
}
