package dev.paceline.sql.internal.resolve;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.statement.Namespace;
import dev.paceline.sql.internal.syntax.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWindow;

/**
 * What the names in one clause can mean. A name is a column of the FROM clause, else an alias of
 * the select list, else a column of a query further out; only then are names matched loosely.
 *
 * @param aliases the select list so far, by {@link Names#key}
 * @param windows the WINDOW clause, by {@link Names#key}
 * @param hiddenByAlias the columns that give way to an alias of the same name: above a GROUP BY,
 *     those that are not its keys
 */
record Scope(
    Environment environment,
    Columns columns,
    Map<String, SqlNode> aliases,
    Map<String, SqlWindow> windows,
    Predicate<Columns.Entry> hiddenByAlias) {
  private static final int MAX_LISTED_COLUMNS = 12;

  static Scope of(Environment environment, Columns columns) {
    return new Scope(environment, columns, Map.of(), Map.of(), column -> false);
  }

  Context context() {
    return environment.context();
  }

  Scope hiding(Predicate<Columns.Entry> hidden) {
    return new Scope(environment, columns, aliases, windows, hidden);
  }

  SqlNode resolve(SqlNode parsed) {
    return new Expressions(this).resolve(parsed);
  }

  SqlNode find(SqlIdentifier reference) {
    List<String> parts = reference.names;
    for (String qualifier : parts.subList(0, Math.max(0, parts.size() - 2))) {
      if (!Namespace.isOurs(qualifier)
          && !qualifier.equalsIgnoreCase(Namespace.INFORMATION_SCHEMA)) {
        throw context()
            .error(ErrorCode.UNKNOWN_TABLE, Namespace.noSuchSchema(qualifier), reference);
      }
    }
    return find(reference, false)
        .or(() -> find(reference, true))
        .orElseThrow(() -> unknown(reference));
  }

  private Optional<SqlNode> find(SqlIdentifier reference, boolean loosely) {
    SqlNode alias = reference.isSimple() ? aliases.get(Names.key(reference.getSimple())) : null;
    Optional<Columns.Entry> own;
    try {
      own = columns.find(context(), reference, loosely);
    } catch (QueryException ambiguous) {
      // In SELECT a.id ... GROUP BY id, the select list has said which one is meant.
      return Optional.of(Optional.ofNullable(alias).orElseThrow(() -> ambiguous));
    }
    if (own.isPresent() && (alias == null || !hiddenByAlias.test(own.get()))) {
      return Optional.of(own.get().at(reference));
    }
    if (alias != null) {
      return Optional.of(alias);
    }
    for (Correlation outer : environment.outerQueries()) {
      Optional<Columns.Entry> column = outer.columns().find(context(), reference, loosely);
      if (column.isPresent()) {
        return Optional.of(outer.read(column.get(), reference));
      }
    }
    return Optional.empty();
  }

  /** The innermost outer query that has one of the names, unless this clause has one itself. */
  Optional<Correlation> ownerOf(List<SqlIdentifier> names) {
    List<Correlation> outer = environment.outerQueries();
    int nearest =
        outer.isEmpty() ? 0 : names.stream().mapToInt(name -> levelOf(name, outer)).min().orElse(0);
    return nearest == 0 ? Optional.empty() : Optional.of(outer.get(nearest - 1));
  }

  private int levelOf(SqlIdentifier name, List<Correlation> outer) {
    if (name.isSimple() && aliases.containsKey(Names.key(name.getSimple()))) {
      return 0;
    }
    for (boolean loosely : List.of(false, true)) {
      for (int level = 0; level <= outer.size(); level++) {
        if ((level == 0 ? columns : outer.get(level - 1).columns())
            .find(context(), name, loosely)
            .isPresent()) {
          return level;
        }
      }
    }
    return 0;
  }

  QueryException unknownTable(String table, SqlNode at) {
    List<String> tables = visible().tables();
    String hint = NearNames.hint(table, tables);
    String known = tables.isEmpty() ? "" : " It has " + String.join(", ", tables) + ".";
    return context()
        .error(
            ErrorCode.UNKNOWN_TABLE,
            "There is no table \""
                + table
                + "\" in the FROM clause."
                + (hint.isEmpty() ? known : hint),
            at);
  }

  QueryException unknown(SqlIdentifier reference) {
    List<String> parts = reference.names;
    String name = parts.get(parts.size() - 1);
    String table = parts.size() > 1 ? parts.get(parts.size() - 2) : "";
    List<Columns.Entry> candidates = table.isEmpty() ? visible().star() : visible().star(table);
    if (candidates.isEmpty() && !table.isEmpty()) {
      return unknownTable(table, reference);
    }
    List<String> names = candidates.stream().map(Columns.Entry::name).distinct().toList();
    String hint =
        NearNames.hint(name, Stream.concat(names.stream(), aliases.keySet().stream()).toList());
    if (hint.isEmpty() && !names.isEmpty()) {
      String listed =
          names.stream().limit(MAX_LISTED_COLUMNS).map(Names::quoted).collect(joining(", "));
      hint =
          " The columns are " + listed + (names.size() > MAX_LISTED_COLUMNS ? " and more." : ".");
    }
    boolean quoted = context().source().text().startsWith("\"", QueryParser.offsetOf(reference));
    return context()
        .error(
            ErrorCode.UNKNOWN_COLUMN,
            "There is no column \""
                + name
                + "\""
                + (table.isEmpty() ? "." : " in " + table + ".")
                + hint
                + ((quoted && table.isEmpty()) ? " Text goes in single quotes." : ""),
            reference);
  }

  private Columns visible() {
    return environment.outerQueries().stream()
        .map(Correlation::columns)
        .reduce(columns, Columns::concat);
  }
}
