package dev.paceline.sql.internal.resolve;

import dev.paceline.error.ErrorCode;
import dev.paceline.plan.internal.function.pattern.Regex;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * Expands {@code *} and {@code table.*}, with EXCLUDE, REPLACE and RENAME, and {@code
 * COLUMNS(...)}.
 */
final class Stars {
  /** Tells the name that the dialect gives to an item without an alias, which is its text. */
  private static final Pattern UNNAMED = Pattern.compile("(?i)\\bcolumns\\s*\\(");

  private Stars() {}

  /**
   * An item of a select list once for each column. In its alias, {@code \\0} is the column's name.
   */
  static List<Outputs.Item> forEachColumn(SqlCall item, SqlCall columns, Scope scope) {
    String alias = item.<SqlIdentifier>operand(1).getSimple();
    String template = UNNAMED.matcher(alias).find() ? "\\0" : alias;
    return chosen(columns, scope).stream()
        .map(
            column ->
                new Outputs.Item(
                    template.replace("\\0", column.name()),
                    with(column, scope).resolve(item.operand(0)),
                    null))
        .toList();
  }

  /** A condition, which has to hold for each column if it has COLUMNS. */
  static SqlNode forAllColumns(SqlNode parsed, Scope scope) {
    Optional<SqlNode> columns = Trees.find(parsed, Marker.COLUMNS::marks);
    return columns.isEmpty()
        ? scope.resolve(parsed)
        : scope
            .context()
            .connect(
                "and",
                parsed,
                chosen((SqlCall) columns.get(), scope).stream()
                    .map(column -> with(column, scope).resolve(parsed))
                    .toList());
  }

  /** What a call of COLUMNS stands for while its expression is resolved for one column. */
  static SqlNode currentColumn(Scope scope, SqlCall columns) {
    SqlNode column = scope.aliases().get(Marker.COLUMNS.functionName());
    if (column == null) {
      throw scope
          .context()
          .unsupported("COLUMNS() is supported only in a select list, WHERE and UNPIVOT.", columns);
    }
    return column;
  }

  private static Scope with(Outputs.Item column, Scope scope) {
    Map<String, SqlNode> aliases = new HashMap<>(scope.aliases());
    aliases.put(Marker.COLUMNS.functionName(), column.value());
    return new Scope(
        scope.environment(), scope.columns(), aliases, scope.windows(), scope.hiddenByAlias());
  }

  /** The columns that a star gives, that a list names, or in whose names a pattern is found. */
  static List<Outputs.Item> chosen(SqlCall columns, Scope scope) {
    Context context = scope.context();
    SqlNode choice = columns.operand(0);
    if (Marker.STAR.marks(choice)) {
      return expand((SqlCall) choice, scope);
    }
    boolean listed = ParsedCall.isCallOf(choice, "list_value");
    List<SqlNode> texts = listed ? ((SqlCall) choice).getOperandList() : List.of(choice);
    if (!texts.stream().allMatch(SqlCharStringLiteral.class::isInstance)) {
      throw context.unsupported(
          "COLUMNS() takes *, a pattern in quotes, or a list of names in quotes.", columns);
    }
    List<Columns.Entry> found = new ArrayList<>(scope.columns().star());
    if (listed) {
      List<Columns.Entry> all = List.copyOf(found);
      found.retainAll(
          texts.stream()
              .flatMap(
                  name ->
                      named(
                          new SqlIdentifier(Constants.text(name), name.getParserPosition()),
                          all,
                          scope)
                          .stream())
              .toList());
    } else {
      Regex pattern = context.at(choice, () -> Regex.of(Text.of(Constants.text(choice))));
      found.removeIf(column -> !pattern.isIn(Text.of(column.name())));
    }
    if (found.isEmpty()) {
      throw context.error(ErrorCode.UNKNOWN_COLUMN, "COLUMNS() matches no column.", columns);
    }
    return found.stream()
        .map(column -> new Outputs.Item(column.name(), column.at(columns), null))
        .toList();
  }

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
