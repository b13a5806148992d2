package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.sql.internal.dialect.Marker;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;

/** The columns that USING and NATURAL compare, each pair of which appears once in the result. */
final class UsingColumns {
  record Pair(Columns.Entry left, Columns.Entry right) {}

  private UsingColumns() {}

  static List<Pair> pairs(Environment environment, SqlJoin join, Columns left, Columns right) {
    List<Pair> pairs = new ArrayList<>();
    for (SqlIdentifier name :
        join.isNatural() ? common(environment.context(), join, left, right) : listed(join)) {
      pairs.add(new Pair(find(environment, left, name), find(environment, right, name)));
    }
    return pairs;
  }

  /** As in DuckDB, a merged column takes the place of the left one. */
  static Columns merged(
      Context context, JoinType type, Columns left, Columns right, List<Pair> pairs) {
    List<Columns.Entry> entries = new ArrayList<>(left.entries());
    entries.addAll(right.entries());
    for (Pair pair : pairs.stream().distinct().toList()) {
      entries.set(entries.indexOf(pair.right()), pair.right().onlyQualified());
      if (type == JoinType.RIGHT || type == JoinType.FULL) {
        int place = entries.indexOf(pair.left());
        entries.set(place, pair.left().onlyQualified());
        entries.add(
            place,
            type == JoinType.RIGHT
                ? unqualified(pair, pair.right().value(), pair.right().type())
                : either(context, pair));
      }
    }
    return new Columns(entries);
  }

  private static Columns.Entry either(Context context, Pair pair) {
    SqlNode value =
        context.call(
            "coalesce", pair.left().value(), List.of(pair.left().value(), pair.right().value()));
    return unqualified(
        pair,
        value,
        Coercions.commonType(pair.left().type(), pair.right().type()).orElse(pair.left().type()));
  }

  private static Columns.Entry unqualified(Pair pair, SqlNode value, DataType type) {
    return new Columns.Entry("", pair.left().name(), value, type, Columns.Reach.EVERY_WAY);
  }

  private static List<SqlIdentifier> listed(SqlJoin join) {
    List<SqlNode> names = join.getCondition() instanceof SqlNodeList using ? using : List.of();
    return names.stream()
        .map(SqlIdentifier.class::cast)
        .filter(name -> !name.getSimple().equals(Marker.ASOF.functionName()))
        .toList();
  }

  private static List<SqlIdentifier> common(
      Context context, SqlJoin join, Columns left, Columns right) {
    List<SqlIdentifier> names =
        left.star().stream()
            .map(column -> new SqlIdentifier(column.name(), join.getParserPosition()))
            .filter(name -> right.find(context, name, false).isPresent())
            .toList();
    if (names.isEmpty()) {
      throw context.invalid(
          "The sides of this NATURAL join have no column name in common. Use CROSS JOIN or ON.",
          join);
    }
    return names;
  }

  private static Columns.Entry find(Environment environment, Columns side, SqlIdentifier name) {
    Context context = environment.context();
    return side.find(context, name)
        .orElseThrow(() -> Scope.of(Environment.of(context), side).unknown(name));
  }
}
