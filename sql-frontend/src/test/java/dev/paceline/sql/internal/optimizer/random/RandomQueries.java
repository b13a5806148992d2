package dev.paceline.sql.internal.optimizer.random;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes one query over the {@link RandomTables}, with result columns {@code c0}, {@code c1}... */
public final class RandomQueries {
  private record Source(String sql, List<Term> columns) {}

  private final Dice dice;
  private final RandomExpressions expressions;
  private final List<Source> commonTables = new ArrayList<>();
  private int aliases;

  private RandomQueries(long seed) {
    dice = new Dice(seed);
    expressions = new RandomExpressions(dice, this);
  }

  public static String query(long seed) {
    return new RandomQueries(seed).statement();
  }

  private String statement() {
    String with = "";
    if (dice.percent(15)) {
      List<Term.Kind> kinds = kinds();
      with = "WITH w AS (" + query(new Scope(List.of(), List.of(), 1), kinds) + ") ";
      commonTables.add(new Source("w", resultColumns(kinds)));
    }
    return with
        + query(new Scope(List.of(), List.of(), dice.pick(List.of(1, 1, 2, 2, 3))), kinds());
  }

  private List<Term.Kind> kinds() {
    return dice.several(1, 3, () -> Term.anyKind(dice));
  }

  private static List<Term> resultColumns(List<Term.Kind> kinds) {
    return IntStream.range(0, kinds.size()).mapToObj(i -> new Term("c" + i, kinds.get(i))).toList();
  }

  String query(Scope scope, List<Term.Kind> kinds) {
    String query = select(scope, kinds);
    if (dice.percent(10)) {
      String operator = dice.pick("UNION", "INTERSECT", "EXCEPT") + dice.pick(" ", " ALL ");
      query = "(" + query + ") " + operator + "(" + select(scope, kinds) + ")";
    }
    if (dice.percent(10)) {
      query += orderByAll(kinds) + " LIMIT " + dice.below(5) + dice.pick("", "", " OFFSET 1");
    }
    return query;
  }

  /** A query of one column and at most one row. */
  String scalar(Scope scope, Term.Kind kind) {
    if (dice.percent(20)) {
      return select(scope, List.of(kind)) + orderByAll(List.of(kind)) + " LIMIT 1";
    }
    if (dice.percent(20)) {
      Source table = table();
      return "SELECT %s FROM %s WHERE %s = %s"
          .formatted(
              expressions.value(scope.with(table.columns()), kind),
              table.sql(),
              table.columns().get(0).sql(),
              expressions.column(scope.outer(), Term.Kind.WHOLE));
    }
    Source from = from(scope);
    Scope rows = scope.with(from.columns());
    Term aggregate = new Term(expressions.aggregate(rows, kind), kind);
    Scope groups = new Scope(List.of(aggregate), scope.outer(), 0);
    String having = dice.percent(10) ? " HAVING " + expressions.condition(groups) : "";
    String more = kind == Term.Kind.TEXT ? " || " : " + ";
    return "SELECT %s%s FROM %s%s%s"
        .formatted(
            aggregate.sql(),
            dice.percent(20) ? more + expressions.value(groups, kind) : "",
            from.sql(),
            where(rows),
            having);
  }

  private String orderByAll(List<Term.Kind> kinds) {
    return IntStream.rangeClosed(1, kinds.size())
        .mapToObj(position -> expressions.sortKey(Integer.toString(position)))
        .collect(Collectors.joining(", ", " ORDER BY ", ""));
  }

  private String select(Scope scope, List<Term.Kind> kinds) {
    Source from = from(scope);
    Scope rows = scope.with(from.columns());
    String tail = " FROM " + from.sql() + where(rows);
    List<String> values = new ArrayList<>();
    if (dice.percent(32)) {
      tail += grouped(rows, kinds, values);
    } else {
      boolean windows = dice.percent(18);
      for (Term.Kind kind : kinds) {
        if (windows && values.isEmpty() && dice.percent(50)) {
          values.add(expressions.positionalWindow(rows, kind));
        } else {
          values.add(
              windows && dice.percent(60)
                  ? expressions.window(rows, kind)
                  : expressions.value(rows, kind));
        }
      }
    }
    return IntStream.range(0, values.size())
        .mapToObj(i -> values.get(i) + " AS c" + i)
        .collect(Collectors.joining(", ", dice.percent(10) ? "SELECT DISTINCT " : "SELECT ", tail));
  }

  /** Adds the values of a grouped query to the list, and gives its GROUP BY and HAVING. */
  private String grouped(Scope rows, List<Term.Kind> kinds, List<String> values) {
    List<Term> keys = dice.several(0, 3, () -> dice.pick(rows.own())).stream().distinct().toList();
    Scope groups = rows.with(keys);
    boolean sets = !keys.isEmpty() && dice.percent(15);
    for (Term.Kind kind : kinds) {
      if (sets && kind == Term.Kind.WHOLE && dice.percent(25)) {
        values.add("grouping(" + Term.list(keys) + ")");
      } else {
        boolean aggregate = keys.isEmpty() || dice.percent(60);
        values.add(aggregate ? expressions.aggregate(rows, kind) : expressions.value(groups, kind));
      }
    }
    String form = sets ? dice.pick("ROLLUP (%s)", "CUBE (%s)", "GROUPING SETS (%s, ())") : "%s";
    String clauses = keys.isEmpty() ? "" : " GROUP BY " + form.formatted(Term.list(keys));
    if (dice.percent(12)) {
      clauses += " HAVING " + expressions.condition(groups);
    } else if (dice.percent(12)) {
      clauses +=
          " HAVING "
              + expressions.aggregate(rows, Term.Kind.WHOLE)
              + dice.pick(" > 1", " < 3", " = 0");
    }
    return clauses;
  }

  private String where(Scope rows) {
    List<String> conditions =
        new ArrayList<>(dice.several(0, 1, () -> expressions.condition(rows)));
    if (!rows.outer().isEmpty() && dice.percent(60)) {
      conditions.add(expressions.link(rows.own(), rows.outer()));
    } else if (dice.percent(20)) {
      conditions.add(expressions.condition(rows));
    }
    return conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
  }

  private Source from(Scope scope) {
    Source left = item(scope.beside());
    int joins =
        dice.pick(
            scope.depth() > 0 && scope.outer().isEmpty()
                ? List.of(0, 0, 1, 1, 2, 3)
                : List.of(0, 0, 0, 1));
    for (int i = 0; i < joins; i++) {
      String type = dice.pick("", "", "", "", "LEFT ", "LEFT ", "RIGHT ", "FULL ");
      boolean lateral =
          scope.depth() > 0 && (type.isEmpty() || type.equals("LEFT ")) && dice.percent(12);
      Source right = lateral ? derived(scope.with(left.columns()).inner()) : item(scope.beside());
      List<Term> both = Stream.concat(left.columns().stream(), right.columns().stream()).toList();
      String on = lateral ? "TRUE" : expressions.link(left.columns(), right.columns());
      if (!lateral && dice.percent(30)) {
        Scope pairs =
            dice.percent(type.isEmpty() ? 60 : 25) ? scope.with(both) : scope.with(both).plain();
        on += dice.pick(" AND ", " AND ", " AND ", " OR ") + expressions.condition(pairs);
      }
      left =
          new Source(
              "%s %sJOIN %s%s ON %s"
                  .formatted(left.sql(), type, lateral ? "LATERAL " : "", right.sql(), on),
              both);
    }
    return left;
  }

  private Source item(Scope scope) {
    if (!commonTables.isEmpty() && dice.percent(45)) {
      return aliased(dice.pick(commonTables));
    }
    return scope.depth() >= 0 && dice.percent(20) ? derived(scope) : table();
  }

  private Source derived(Scope scope) {
    List<Term.Kind> kinds = kinds();
    return aliased(new Source("(" + query(scope, kinds) + ")", resultColumns(kinds)));
  }

  /** The empty table is rare, as it makes most results empty. */
  private Source table() {
    int table = dice.percent(4) ? 0 : 1 + dice.below(RandomTables.MOST_ROWS.size() - 1);
    return aliased(new Source("t" + table, RandomTables.COLUMNS));
  }

  private Source aliased(Source source) {
    String alias = "x" + aliases++;
    return new Source(
        source.sql() + " " + alias,
        source.columns().stream()
            .map(column -> new Term(alias + "." + column.sql(), column.kind()))
            .toList());
  }
}
