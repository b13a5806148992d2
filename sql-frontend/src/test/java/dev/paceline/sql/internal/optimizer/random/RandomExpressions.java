package dev.paceline.sql.internal.optimizer.random;

import java.util.List;
import java.util.stream.Collectors;

/** Values, conditions, aggregates and windows that cannot fail, and have only one right answer. */
final class RandomExpressions {
  private final Dice dice;
  private final RandomQueries queries;

  RandomExpressions(Dice dice, RandomQueries queries) {
    this.dice = dice;
    this.queries = queries;
  }

  String column(List<Term> columns, Term.Kind kind) {
    List<Term> fitting = columns.stream().filter(column -> column.kind() == kind).toList();
    return fitting.isEmpty()
        ? "(" + RandomTables.literal(dice, kind) + zero(kind) + ")"
        : dice.pick(fitting).sql();
  }

  /** Keeps a constant from being read as a position in GROUP BY or ORDER BY. */
  private static String zero(Term.Kind kind) {
    return kind == Term.Kind.TEXT ? " || ''" : " + 0";
  }

  String value(Scope scope, Term.Kind kind) {
    int roll = dice.below(100);
    if (roll < 70) {
      return column(
          !scope.outer().isEmpty() && dice.percent(15) ? scope.outer() : scope.own(), kind);
    }
    if (roll < 80 && scope.depth() > 0) {
      return "(" + queries.scalar(scope.inner(), kind) + ")";
    }
    String first = value(scope, kind);
    String second = dice.percent(50) ? RandomTables.literal(dice, kind) : column(scope.own(), kind);
    return switch (dice.below(5)) {
      case 0 -> "coalesce(%s, %s)".formatted(first, second);
      case 1 -> "nullif(%s, %s)".formatted(first, second);
      case 2 ->
          "CASE WHEN %s THEN %s%s END"
              .formatted(condition(scope), first, dice.pick("", " ELSE " + second));
      default ->
          "(%s %s %s)"
              .formatted(first, kind == Term.Kind.TEXT ? "||" : dice.pick("+", "-"), second);
    };
  }

  String condition(Scope scope) {
    Term.Kind kind = Term.anyKind(dice);
    int roll = dice.below(100);
    if (roll < 28 && scope.depth() > 0) {
      return subQueryCondition(scope, kind);
    }
    if (roll < 50 && !scope.outer().isEmpty()) {
      return link(scope.own(), scope.outer());
    }
    String literal = RandomTables.literal(dice, kind);
    return switch (dice.below(12)) {
      case 0, 1 -> "(%s OR %s)".formatted(condition(scope), condition(scope));
      case 2 -> "(%s AND %s)".formatted(condition(scope), condition(scope));
      case 3 ->
          dice.pick("(NOT (%s))", "((%s) IS NOT TRUE)", "((%s) IS NULL)")
              .formatted(condition(scope));
      case 4, 5 -> value(scope, kind) + dice.pick(" IS NULL", " IS NOT NULL");
      case 6 ->
          "%s %s (%s, %s)"
              .formatted(
                  value(scope, kind),
                  dice.pick("IN", "NOT IN"),
                  literal,
                  dice.percent(15) ? "NULL" : RandomTables.literal(dice, kind));
      case 7, 8 -> "%s %s %s".formatted(value(scope, kind), comparison(), value(scope, kind));
      default -> "%s %s %s".formatted(value(scope, kind), comparison(), literal);
    };
  }

  private String subQueryCondition(Scope scope, Term.Kind kind) {
    Scope inner = scope.inner();
    return switch (dice.below(8)) {
      case 0, 1, 2 ->
          "%sEXISTS (%s)".formatted(dice.pick("", "NOT "), queries.query(inner, List.of(kind)));
      // DuckDB takes several columns only if the sub-query is not correlated.
      case 3 ->
          "(%s, %s) %s (%s)"
              .formatted(
                  value(scope, kind),
                  value(scope, Term.Kind.WHOLE),
                  dice.pick("IN", "NOT IN"),
                  queries.query(
                      new Scope(List.of(), List.of(), inner.depth()),
                      List.of(kind, Term.Kind.WHOLE)));
      case 4, 5 ->
          "%s %s (%s)"
              .formatted(
                  value(scope, kind),
                  dice.pick("IN", "NOT IN"),
                  queries.query(inner, List.of(kind)));
      case 6 ->
          "%s %s %s (%s)"
              .formatted(
                  value(scope, kind),
                  comparison(),
                  dice.pick("ANY", "ALL"),
                  queries.query(inner, List.of(kind)));
      default ->
          "%s %s (%s)".formatted(value(scope, kind), comparison(), queries.scalar(inner, kind));
    };
  }

  /** Compares a column of one set with a column of another, mostly for equality. */
  String link(List<Term> first, List<Term> second) {
    if (dice.percent(8)) {
      return "(%s OR %s)".formatted(link(first, second), link(first, second));
    }
    Term.Kind kind = Term.anyKind(dice);
    Term.Kind other = kind == Term.Kind.DECIMAL && dice.percent(30) ? Term.Kind.WHOLE : kind;
    String operator =
        dice.percent(75) ? "=" : dice.percent(30) ? "IS NOT DISTINCT FROM" : comparison();
    return "(%s %s %s)".formatted(column(first, kind), operator, column(second, other));
  }

  private String comparison() {
    return dice.pick("=", "<>", "<", "<=", ">", ">=");
  }

  /** Its argument reads the query's own columns, or it would belong to an outer query. */
  String aggregate(Scope scope, Term.Kind kind) {
    Scope plain = scope.plain();
    String call = aggregateCall(plain, kind, dice.percent(20) ? "DISTINCT " : "");
    return dice.percent(12) ? call + " FILTER (WHERE " + condition(plain) + ")" : call;
  }

  private String aggregateCall(Scope plain, Term.Kind kind, String quantifier) {
    if (kind == Term.Kind.WHOLE && dice.percent(45)) {
      return dice.percent(40)
          ? "count(*)"
          : "count(" + quantifier + value(plain, Term.anyKind(dice)) + ")";
    }
    if (dice.percent(8)) {
      return "quantile_disc(%s%s, 0.5)".formatted(quantifier, value(plain, kind));
    }
    String name =
        kind == Term.Kind.TEXT ? dice.pick("min", "max") : dice.pick("min", "max", "sum", "sum");
    return name + "(" + quantifier + value(plain, kind) + ")";
  }

  /** A window function whose value is the same for rows that tie in its order. */
  String window(Scope scope, Term.Kind kind) {
    String partition = partition(scope);
    String order = "ORDER BY " + sortKey(dice.pick(scope.own()).sql());
    if (kind == Term.Kind.WHOLE && dice.percent(35)) {
      return "%s() OVER (%s%s)".formatted(dice.pick("rank", "dense_rank"), partition, order);
    }
    String frame =
        dice.pick("", order, order + " RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING");
    return "%s OVER (%s%s)".formatted(windowAggregate(scope, kind), partition, frame);
  }

  /**
   * A window function that tells apart rows that tie. It orders by all columns, so such rows are
   * equal, and a query may have one of these.
   */
  String positionalWindow(Scope scope, Term.Kind kind) {
    String over =
        partition(scope)
            + scope.own().stream()
                .map(column -> sortKey(column.sql()))
                .collect(Collectors.joining(", ", "ORDER BY ", ""));
    if (kind == Term.Kind.WHOLE && dice.percent(40)) {
      return dice.pick("row_number()", "ntile(3)") + " OVER (" + over + ")";
    }
    String argument = column(scope.own(), kind);
    if (dice.percent(40)) {
      return "%s(%s) OVER (%s)".formatted(dice.pick("lag", "lead"), argument, over);
    }
    return "%s OVER (%s ROWS BETWEEN %s AND %s)"
        .formatted(
            dice.percent(40)
                ? dice.pick("first_value", "last_value") + "(" + argument + ")"
                : windowAggregate(scope, kind),
            over,
            dice.pick("UNBOUNDED PRECEDING", "2 PRECEDING", "CURRENT ROW"),
            dice.pick("CURRENT ROW", "1 FOLLOWING", "UNBOUNDED FOLLOWING"));
  }

  private String windowAggregate(Scope scope, Term.Kind kind) {
    return aggregateCall(scope.plain(), kind, dice.percent(15) ? "DISTINCT " : "");
  }

  private String partition(Scope scope) {
    return dice.percent(65) ? "PARTITION BY " + dice.pick(scope.own()).sql() + " " : "";
  }

  String sortKey(String key) {
    return key + dice.pick("", "", " DESC", " NULLS FIRST", " DESC NULLS FIRST");
  }
}
