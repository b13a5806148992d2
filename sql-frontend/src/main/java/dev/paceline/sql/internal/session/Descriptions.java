package dev.paceline.sql.internal.session;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of DESCRIBE: one for each column. The first also says how the files were read. */
final class Descriptions {
  static final Schema SCHEMA =
      Listings.text("column_name", "column_type", "null", "key", "default", "dialect");

  private Descriptions() {}

  static List<List<@Nullable String>> rows(Job job, Statement.Describe describe) {
    Schema schema = job.resolve(describe.query()).schema();
    Optional<FoundTable.Rows> table =
        job.firstTable()
            .filter(found -> describe.ofTable() && found instanceof FoundTable.Rows)
            .map(FoundTable.Rows.class::cast);
    TableShape shape = table.flatMap(FoundTable.Rows::shape).orElse(TableShape.of(schema));
    String dialect = table.map(found -> options(found.dialect())).orElse("");

    List<List<@Nullable String>> rows = new ArrayList<>();
    for (Field field : shape.schema().fields()) {
      int column = rows.size();
      String key =
          shape.primaryKey().contains(column)
              ? "PRI"
              : shape.uniqueKeys().stream().anyMatch(unique -> unique.contains(column))
                  ? "UNI"
                  : null;
      rows.add(
          Arrays.asList(
              field.name(),
              field.type().toString(),
              field.nullable() ? "YES" : "NO",
              key,
              shape.defaults().get(column),
              (column == 0 && !dialect.isEmpty()) ? dialect : null));
    }
    return rows;
  }

  /** In the form that read_csv takes. */
  private static String options(Map<String, String> dialect) {
    return dialect.entrySet().stream()
        .map(option -> option.getKey() + " => " + Names.literal(option.getValue()))
        .collect(joining(", "));
  }
}
