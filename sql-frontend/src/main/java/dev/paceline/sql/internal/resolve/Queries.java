package dev.paceline.sql.internal.resolve;

import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;

/** Resolves a query of any form. */
final class Queries {
  private Queries() {}

  static Relation resolve(SqlNode query, Environment environment) {
    return resolve(query, Ordering.NONE, environment);
  }

  private static Relation resolve(SqlNode query, Ordering ordering, Environment environment) {
    if (query instanceof SqlWith with) {
      return resolve(with.body, ordering, CommonTable.declare(with, environment));
    }
    if (query instanceof SqlSelect select) {
      return Select.resolve(Pivots.rewritten(select, environment), ordering, environment);
    }
    Relation relation;
    if (query instanceof SqlOrderBy ordered) {
      relation = resolve(ordered.query, Ordering.of(ordered, environment), environment);
    } else if (query.getKind() == SqlKind.VALUES) {
      relation = ValueRows.resolve((SqlCall) query, environment);
    } else {
      relation = SetOperations.resolve((SqlCall) query, environment);
    }
    return ordering.isAbsent() ? relation : Select.ordered(relation, query, ordering, environment);
  }
}
