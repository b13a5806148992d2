package dev.paceline.sql.internal.resolve;

import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.validate.SubQueryOperator;
import java.util.List;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;

/** Resolves the sub-queries in expressions. */
final class SubQueries {
  private SubQueries() {}

  static SqlNode scalar(Scope scope, SqlNode query) {
    return resolve(scope, SqlKind.SCALAR_QUERY, List.of(), query);
  }

  /** Each column of a sub-query that stands for one row. */
  static List<SqlNode> row(Scope scope, SqlNode query) {
    Context context = scope.context();
    Correlation correlation = new Correlation(scope);
    Relation relation = Queries.resolve(query, scope.environment().within(correlation));
    return Names.distinct(relation.names()).stream()
        .map(
            name ->
                new SubQueryOperator(SqlKind.SCALAR_QUERY, relation.byName(List.of(name)).rel()))
        .map(column -> correlation.bind(context, context.call(column, query, List.of()), false))
        .toList();
  }

  static SqlNode exists(Scope scope, SqlNode query) {
    return resolve(scope, SqlKind.EXISTS, List.of(), query);
  }

  /** Whether the comparison holds between the resolved values and some row of the query. */
  static SqlNode some(Scope scope, SqlKind comparison, List<SqlNode> values, SqlNode query) {

    return resolve(scope, comparison == SqlKind.EQUALS ? SqlKind.IN : comparison, values, query);
  }

  private static SqlNode resolve(Scope scope, SqlKind test, List<SqlNode> values, SqlNode query) {
    Context context = scope.context();
    Correlation correlation = new Correlation(scope);
    Relation relation = Queries.resolve(query, scope.environment().within(correlation));
    int wanted = Math.max(1, values.size());
    if (test != SqlKind.EXISTS && relation.names().size() != wanted) {
      throw context.invalid(
          "This sub-query gives %d columns, but its place takes %d."
              .formatted(relation.names().size(), wanted),
          query);
    }
    return correlation.bind(
        context, context.call(new SubQueryOperator(test, relation.rel()), query, values), false);
  }
}
