package dev.paceline.sql.internal.catalog;

import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.node.Buckets;
import dev.paceline.sql.internal.statement.TableShape;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a {@link TableReference} stands for at one moment. */
public sealed interface FoundTable {
  String name();

  /** Whether a plan that was made for this one is right for the other. */
  boolean isSameAs(FoundTable other);

  /**
   * A table's rows.
   *
   * @param dialect how its files were read, by the option that would change it
   * @param shape present if CREATE TABLE has made it
   * @param buckets present if CACHE TABLE has partitioned it
   */
  record Rows(
      String name,
      TableData data,
      Map<String, String> dialect,
      Optional<TableShape> shape,
      Optional<Buckets> buckets)
      implements FoundTable {
    public Rows(String name, TableData data) {
      this(name, data, Map.of(), Optional.empty(), Optional.empty());
    }

    Rows(String name, TableData data, TableShape shape) {
      this(name, data, Map.of(), Optional.of(shape), Optional.empty());
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A snapshot is replaced, never changed.
    public boolean isSameAs(FoundTable other) {
      return other instanceof Rows rows && rows.data == data && rows.name.equals(name);
    }
  }

  /** A view; {@code columns} renames the first columns of its query. */
  record View(String name, List<String> columns, String query) implements FoundTable, Entry {
    @Override
    public boolean isSameAs(FoundTable other) {
      return equals(other);
    }
  }
}
