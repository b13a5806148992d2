package dev.paceline.formats.internal.jdbc;

import dev.paceline.formats.internal.table.LiveRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The part of a filter that another database can be trusted with. Values are only ever parameters.
 */
record WhereClause(String sql, List<Parameter> parameters) implements Serializable {
  record Parameter(JdbcColumn column, Object value) implements Serializable {}

  private static final WhereClause ALWAYS = new WhereClause("", List.of());

  /** Below the limits of the common databases, of which Oracle's is the lowest. */
  private static final int MAX_PARAMETERS = 1000;

  static WhereClause of(LiveRows.Filter filter, List<JdbcColumn> columns) {
    if (filter instanceof LiveRows.Test test) {
      return of(test, columns.get(test.column()));
    }
    boolean all = filter instanceof LiveRows.All;
    List<String> texts = new ArrayList<>();
    List<Parameter> parameters = new ArrayList<>();
    for (LiveRows.Filter operand :
        all ? ((LiveRows.All) filter).operands() : ((LiveRows.Any) filter).operands()) {
      WhereClause clause = of(operand, columns);
      if (!clause.sql.isEmpty() && parameters.size() + clause.parameters.size() <= MAX_PARAMETERS) {
        texts.add(clause.sql);
        parameters.addAll(clause.parameters);
      } else if (!all) {
        return ALWAYS;
      }
    }
    return new WhereClause(
        all ? String.join(" AND ", texts) : "(" + String.join(" OR ", texts) + ")", parameters);
  }

  private static WhereClause of(LiveRows.Test test, JdbcColumn column) {
    if (!column.canSend(test)) {
      return ALWAYS;
    }
    String marks = String.join(", ", Collections.nCopies(test.values().size(), "?"));
    return new WhereClause(
        (column.sqlName()
                + " "
                + test.operator()
                + " "
                + (test.operator().equals("IN") ? "(" + marks + ")" : marks))
            .strip(),
        test.values().stream().map(value -> new Parameter(column, value)).toList());
  }
}
