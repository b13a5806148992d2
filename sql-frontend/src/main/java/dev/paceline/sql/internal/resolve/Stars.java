package dev.paceline.sql.internal.resolve;

import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.syntax.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Expands {@code *} and {@code table.*}, with EXCLUDE, REPLACE and RENAME. */
final class Stars {
  private Stars() {}

  static List<Outputs.Item> expand(SqlCall star, Scope scope) {
    Context context = scope.context();
    List<SqlNode> changes = star.getOperandList();
    List<Columns.Entry> columns = scope.columns().star();
    if (!changes.isEmpty() && changes.get(0) instanceof SqlIdentifier table) {
      changes = changes.subList(1, changes.size());
      columns = scope.columns().star(table.getSimple());
      if (columns.isEmpty()) {
        throw scope.unknownTable(table.getSimple(), table);
      }
    }

    Map<Columns.Entry, Outputs.Item> items = new LinkedHashMap<>();
    columns.forEach(
        column -> items.put(column, new Outputs.Item(column.name(), column.at(star), null)));
    for (SqlNode node : changes) {
      SqlCall change = (SqlCall) node;
      for (Columns.Entry column :
          named(change.operand(Marker.REPLACE.marks(change) ? 1 : 0), columns, scope)) {
        items.computeIfPresent(column, (key, item) -> changed(item, change, scope));
      }
    }
    if (columns.isEmpty()) {
      throw context.invalid("SELECT * needs a FROM clause.", star);
    }
    return List.copyOf(items.values());
  }

  private static Outputs.@Nullable Item changed(Outputs.Item item, SqlCall change, Scope scope) {
    if (Marker.EXCLUDE.marks(change)) {
      return null;
    }
    return Marker.REPLACE.marks(change)
        ? new Outputs.Item(item.name(), scope.resolve(change.operand(0)), null)
        : new Outputs.Item(change.<SqlIdentifier>operand(1).getSimple(), item.value(), null);
  }

  /** A name without a table means that column of every table. */
  private static List<Columns.Entry> named(
      SqlIdentifier name, List<Columns.Entry> columns, Scope scope) {
    List<Columns.Entry> candidates =
        columns.stream()
            .filter(column -> name.isSimple() || column.isIn(name.names.get(name.names.size() - 2)))
            .toList();
    List<String> names =
        Names.matching(
            name.names.get(name.names.size() - 1),
            candidates.stream().map(Columns.Entry::name).toList());
    if (names.isEmpty()) {
      throw Scope.of(scope.environment(), new Columns(columns)).unknown(name);
    }
    return candidates.stream()
        .filter(column -> column.name().equalsIgnoreCase(names.get(0)))
        .toList();
  }
}
