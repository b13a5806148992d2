package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.sql.internal.catalog.Catalog;
import dev.paceline.sql.internal.catalog.CatalogReader;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableInfo;
import dev.paceline.sql.internal.catalog.TableReference;
import dev.paceline.sql.internal.statement.Namespace;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The standard's tables about tables, made afresh for each statement that reads them. */
final class InformationSchema {
  private enum Table {
    SCHEMATA(Listings.text("catalog_name", "schema_name")),
    TABLES(Listings.text("table_catalog", "table_schema", "table_name", "table_type")),
    VIEWS(Listings.text("table_catalog", "table_schema", "table_name", "view_definition")),
    COLUMNS(
        Listings.text("table_catalog", "table_schema", "table_name", "column_name")
            .concat(integers("ordinal_position"))
            .concat(Listings.text("column_default", "is_nullable", "data_type"))
            .concat(integers("character_maximum_length", "numeric_precision", "numeric_scale")));

    @SuppressWarnings("ImmutableEnumChecker") // A schema is immutable.
    private final Schema schema;

    Table(Schema schema) {
      this.schema = schema;
    }

    FoundTable with(List<? extends List<? extends @Nullable Object>> rows) {
      return new FoundTable.Rows(
          Names.key(name()), MemoryTables.of(schema, List.of(Batch.ofRows(schema.types(), rows))));
    }
  }

  private InformationSchema() {}

  /** Empty if the reference is to another schema. */
  static Optional<FoundTable> find(Job job, TableReference reference) {
    return named(reference).map(table -> table.with(rows(job, table)));
  }

  /** The same without rows. */
  static Optional<FoundTable> peek(TableReference reference) {
    return named(reference).map(table -> table.with(List.of()));
  }

  private static Optional<Table> named(TableReference reference) {
    List<String> parts =
        reference instanceof TableReference.Named named ? named.parts() : List.of();
    if (parts.size() < 2
        || !parts.get(parts.size() - 2).equalsIgnoreCase(Namespace.INFORMATION_SCHEMA)) {
      return Optional.empty();
    }
    String name = parts.get(parts.size() - 1);
    return Optional.of(
        Stream.of(Table.values())
            .filter(table -> table.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new QueryException(
                        ErrorCode.UNKNOWN_TABLE,
                        "information_schema has no table \""
                            + name
                            + "\". It has schemata, tables, views and columns.")));
  }

  private static List<List<@Nullable Object>> rows(Job job, Table table) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    if (table == Table.SCHEMATA) {
      Stream.of(Namespace.INFORMATION_SCHEMA, Namespace.SCHEMA)
          .forEach(schema -> rows.add(Arrays.asList(Namespace.CATALOG, schema)));
      return rows;
    }
    Catalog catalog = job.session().catalog();
    for (TableInfo info : catalog.tables()) {
      boolean view = info.kind() == TableInfo.Kind.VIEW;
      if (table == Table.TABLES) {
        rows.add(row(info, view ? "VIEW" : info.temporary() ? "LOCAL TEMPORARY" : "BASE TABLE"));
      } else if (table == Table.COLUMNS) {
        addColumns(job, info, rows);
      } else if (view
          && catalog.entry(info.name(), job::warn) instanceof FoundTable.View definition) {
        rows.add(row(info, definition.query()));
      }
    }
    return rows;
  }

  /** A table that cannot be read is left out with a warning, so that it hides no other. */
  private static void addColumns(Job job, TableInfo table, List<List<@Nullable Object>> rows) {
    try {
      TableShape shape =
          CatalogReader.shapeOf(job.session().catalog().entry(table.name(), job::warn))
              .orElseGet(() -> TableShape.of(job.peek(table.name())));
      for (int column = 0; column < shape.schema().size(); column++) {
        Field field = shape.schema().field(column);
        DataType type = field.type();
        rows.add(
            row(
                table,
                field.name(),
                column + 1,
                shape.defaults().get(column),
                field.nullable() ? "YES" : "NO",
                type.toString(),
                null,
                type.isExactNumeric() ? Coercions.wholeDigits(type) + type.scale() : null,
                type.isExactNumeric() ? type.scale() : null));
      }
    } catch (QueryException e) {
      job.control().check();
      job.warn("The columns of \"" + table.name() + "\" are left out. " + e.getMessage());
    }
  }

  private static List<@Nullable Object> row(TableInfo table, @Nullable Object... more) {
    List<@Nullable Object> row =
        new ArrayList<>(List.of(Namespace.CATALOG, Namespace.SCHEMA, table.name()));
    row.addAll(Arrays.asList(more));
    return row;
  }

  private static Schema integers(String... names) {
    return new Schema(
        Stream.of(names).map(name -> new Field(name, DataType.INTEGER, true)).toList());
  }
}
