package dev.paceline.sql.internal.resolve;

import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.validate.Construct;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.jspecify.annotations.Nullable;

/** Resolves a GROUP BY, in which a key may be a position or an alias in the select list. */
final class GroupKeys {

  private static final Set<SqlKind> SETS =
      Set.of(SqlKind.ROW, SqlKind.ROLLUP, SqlKind.CUBE, SqlKind.GROUPING_SETS);

  private final Scope scope;
  private final Context context;
  private final Outputs outputs;

  private GroupKeys(Scope scope, Outputs outputs) {
    this.scope = scope;
    this.context = scope.context();
    this.outputs = outputs;
  }

  /** Null for GROUP BY ALL that finds nothing to group by. */
  static @Nullable SqlNodeList resolve(SqlNodeList parsed, Scope scope, Outputs outputs) {
    GroupKeys keys = new GroupKeys(scope, outputs);
    if (parsed.size() == 1 && Marker.ALL.marks(parsed.get(0))) {
      List<SqlNode> all =
          outputs.listed().stream().map(Outputs.Item::value).filter(GroupKeys::isKeyOfAll).toList();
      return all.isEmpty() ? null : new SqlNodeList(all, parsed.getParserPosition());
    }
    if (parsed.stream().mapToDouble(GroupKeys::sets).reduce(1, (a, b) -> a * b)
        > Limits.GROUPING_SETS) {
      throw keys.context.error(
          ErrorCode.LIMIT_EXCEEDED,
          "A GROUP BY may have at most " + Limits.GROUPING_SETS + " grouping sets.",
          parsed);
    }
    return new SqlNodeList(parsed.stream().map(keys::key).toList(), parsed.getParserPosition());
  }

  /** Whether a value is itself one of the resolved keys, in any grouping set. */
  static boolean hasKey(List<SqlNode> keys, SqlNode value) {
    return keys.stream()
        .anyMatch(
            key ->
                key.isA(SETS)
                    ? hasKey(((SqlCall) key).getOperandList(), value)
                    : Trees.same(key, value));
  }

  private static boolean isKeyOfAll(SqlNode value) {
    return Trees.contains(value, Trees::isColumn)
        && !Trees.contains(value, node -> Trees.isAggregate(node) || Trees.isWindow(node));
  }

  private static double sets(SqlNode key) {
    List<SqlNode> parts = key instanceof SqlCall call ? call.getOperandList() : List.of();
    return switch (key.getKind()) {
      case ROLLUP -> parts.size() + 1;
      case CUBE -> Math.pow(2, parts.size());
      case GROUPING_SETS -> parts.stream().mapToDouble(GroupKeys::sets).sum();
      default -> 1;
    };
  }

  private SqlNode key(SqlNode parsed) {
    if (parsed instanceof SqlNodeList) {
      return context.call(Construct.of(SqlKind.ROW), parsed, List.of());
    }
    if (parsed.isA(SETS)) {
      List<SqlNode> parts = ((SqlCall) parsed).getOperandList().stream().map(this::key).toList();
      return parsed.getKind() == SqlKind.ROLLUP || parsed.getKind() == SqlKind.CUBE
          ? spelledOut(parsed, parts)
          : context.call(Construct.of(parsed.getKind()), parsed, parts);
    }
    OptionalInt item = outputs.byPosition(parsed, "GROUP BY");
    item = item.isPresent() ? item : outputs.bySpelling(parsed);
    return Trees.ofOneRow(
        context,
        item.isPresent() ? outputs.listed().get(item.getAsInt()).value() : scope.resolve(parsed),
        "GROUP BY");
  }

  /** A ROLLUP or CUBE as grouping sets. Calcite's own expansion would drop those that repeat. */
  private SqlNode spelledOut(SqlNode at, List<SqlNode> parts) {
    List<List<SqlNode>> sets = new ArrayList<>(List.of(List.of()));
    for (SqlNode part : parts) {
      int count = sets.size();
      for (int i = at.getKind() == SqlKind.CUBE ? 0 : count - 1; i < count; i++) {
        List<SqlNode> longer = new ArrayList<>(sets.get(i));
        longer.add(part);
        sets.add(longer);
      }
    }
    List<SqlNode> rows = new ArrayList<>();
    for (List<SqlNode> set : sets) {
      rows.add(context.call(Construct.of(SqlKind.ROW), at, set));
    }
    return context.call(Construct.of(SqlKind.GROUPING_SETS), at, rows);
  }
}
