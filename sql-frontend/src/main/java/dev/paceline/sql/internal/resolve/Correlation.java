package dev.paceline.sql.internal.resolve;

import dev.paceline.sql.internal.rel.OuterBinding;
import dev.paceline.sql.internal.rel.OuterValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlNode;

/** The columns of a query as one of its sub-queries sees them, and which of them it has read. */
final class Correlation {
  private final Columns columns;
  private final Optional<Scope> scope;
  private final Map<Columns.Entry, OuterValue> captured = new LinkedHashMap<>();
  private final List<SqlNode> values = new ArrayList<>();
  private int reads;

  Correlation(Columns columns) {
    this.columns = columns;
    scope = Optional.empty();
  }

  /** For a sub-query in an expression. */
  Correlation(Scope outer) {
    columns = outer.columns();
    scope = Optional.of(outer);
  }

  /** The clause that has the sub-query, unless that is in FROM. */
  Optional<Scope> scope() {
    return scope;
  }

  Columns columns() {
    return columns;
  }

  /** What stands for a column inside the sub-query. */
  SqlNode read(Columns.Entry column, SqlNode at) {
    noteRead();
    if (!captured.containsKey(column)) {
      captured.put(column, new OuterValue(column.name(), column.type()));
      values.add(column.at(at));
    }
    return captured.get(column).createCall(at.getParserPosition());
  }

  void noteRead() {
    reads++;
  }

  int reads() {
    return reads;
  }

  /** Gives the columns that were read to the sub-query, or for a lateral join, to its condition. */
  SqlNode bind(Context context, SqlNode subject, boolean lateral) {
    if (captured.isEmpty()) {
      return subject;
    }
    List<SqlNode> operands = Stream.concat(Stream.of(subject), values.stream()).toList();
    return context.call(
        new OuterBinding(List.copyOf(captured.values()), lateral), subject, operands);
  }
}
