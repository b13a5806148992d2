package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.validate.Construct;
import dev.paceline.sql.internal.validate.SubQueryOperator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;

/** Resolves one join. Its right side may read the columns of its left, with or without LATERAL. */
final class Joins {
  private static final Set<SqlKind> INEQUALITIES =
      Set.of(
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL);

  private final FromItems items;
  private final Environment environment;
  private final Context context;

  Joins(FromItems items, Environment environment) {
    this.items = items;
    this.environment = environment;
    this.context = environment.context();
  }

  From resolve(SqlJoin parsed) {
    SqlJoin join = dependsOnGrouping(parsed) ? commaLast(parsed) : parsed;
    From left = items.item(join.getLeft(), environment);
    Correlation lateral = new Correlation(left.columns());
    JoinType type = join.getJoinType();
    if (type == JoinType.LEFT_SEMI_JOIN || type == JoinType.LEFT_ANTI_JOIN) {
      return filtered(join, left, lateral);
    }
    From right = items.item(join.getRight(), environment.within(lateral));
    if (lateral.reads() > 0 && (type == JoinType.RIGHT || type == JoinType.FULL || isAsof(join))) {
      throw context.invalid(
          "The right side of a RIGHT, FULL or ASOF join cannot read the left side.",
          join.getRight());
    }

    List<UsingColumns.Pair> pairs =
        UsingColumns.pairs(environment, join, left.columns(), right.columns());
    Columns columns = UsingColumns.merged(context, type, left.columns(), right.columns(), pairs);
    List<SqlNode> conditions = new ArrayList<>();
    for (UsingColumns.Pair pair : pairs) {
      boolean isTime = isAsof(join) && conditions.size() == pairs.size() - 1;
      conditions.add(
          context.call(
              isTime ? ">=" : "=", join, List.of(pair.left().at(join), pair.right().at(join))));
    }
    conditions.addAll(on(join, Scope.of(environment, columns)));
    SqlNode condition =
        isAsof(join)
            ? asof(join, conditions)
            : lateral.bind(context, context.connect("and", join, conditions), true);
    return left.join(
        (type == JoinType.COMMA || type == JoinType.CROSS) ? JoinType.INNER : type,
        right,
        condition,
        columns);
  }

  /** A semi or anti join is an EXISTS on each left row, in a join with one row. */
  private From filtered(SqlJoin join, From left, Correlation correlation) {
    Environment inner = environment.within(correlation);
    From right = items.inNewBlock(context).item(join.getRight(), inner);
    if (join.getConditionType() == JoinConditionType.ON) {
      // This refuses a name that both sides have, where in EXISTS the right would hide the left.
      Columns both = left.columns().concat(right.columns());
      Trees.names(requireNonNull(join.getCondition())).forEach(name -> both.find(context, name));
    }
    List<SqlNode> conditions = new ArrayList<>(on(join, Scope.of(inner, right.columns())));
    for (UsingColumns.Pair pair :
        UsingColumns.pairs(environment, join, left.columns(), right.columns())) {
      conditions.add(
          context.call(
              "=", join, List.of(correlation.read(pair.left(), join), pair.right().at(join))));
    }
    List<SqlNode> one = List.of(context.constant(Literal.TRUE, join));
    Relation matches =
        Select.convert(
            right, one, List.of("one"), context.connect("and", join, conditions), null, null);
    SqlNode exists =
        correlation.bind(
            context,
            context.call(new SubQueryOperator(SqlKind.EXISTS, matches.rel()), join, List.of()),
            false);
    From oneRow =
        From.of(
            left.block(),
            Select.convert(From.none(context), one, List.of("one"), null, null, null),
            "");
    return left.join(
        JoinType.INNER,
        oneRow,
        join.getJoinType() == JoinType.LEFT_SEMI_JOIN ? exists : context.not(exists),
        left.columns());
  }

  /** The conjuncts of ON; for an ASOF join, with the inequality last. */
  private List<SqlNode> on(SqlJoin join, Scope scope) {
    if (join.getConditionType() != JoinConditionType.ON) {
      return List.of();
    }
    List<SqlNode> conjuncts =
        Expressions.flattened(requireNonNull(join.getCondition()), SqlKind.AND);
    if (isAsof(join)) {
      conjuncts.remove(0);
      if (conjuncts.stream().filter(conjunct -> conjunct.isA(INEQUALITIES)).count() != 1) {
        throw context.invalid(
            "An ASOF join needs exactly one inequality, such as a.time >= b.time.", join);
      }
      conjuncts.sort(Comparator.comparing(conjunct -> conjunct.isA(INEQUALITIES)));
    }
    return conjuncts.stream()
        .map(conjunct -> context.condition(Trees.ofOneRow(context, scope.resolve(conjunct), "ON")))
        .toList();
  }

  private SqlNode asof(SqlJoin join, List<SqlNode> conditions) {
    if (conditions.isEmpty()
        || (join.getJoinType() != JoinType.INNER && join.getJoinType() != JoinType.LEFT)) {
      throw context.unsupported(
          "An ASOF join must be inner or LEFT, and compare a column of each side.", join);
    }
    int last = conditions.size() - 1;
    return context.call(
        Construct.ASOF,
        join,
        List.of(context.connect("and", join, conditions.subList(0, last)), conditions.get(last)));
  }

  private static boolean isAsof(SqlJoin join) {
    SqlNode condition = join.getCondition();
    if (condition instanceof SqlNodeList using) {
      return using.get(0).toString().equals(Marker.ASOF.functionName());
    }
    return condition != null
        && Marker.ASOF.marks(Expressions.flattened(condition, SqlKind.AND).get(0));
  }

  /** Calcite reads {@code a, b JOIN c} from the left, but a comma binds more loosely than JOIN. */
  private static boolean dependsOnGrouping(SqlJoin join) {
    return join.getJoinType() == JoinType.RIGHT
        || join.getJoinType() == JoinType.FULL
        || join.isNatural()
        || join.getConditionType() == JoinConditionType.USING;
  }

  private static SqlJoin commaLast(SqlJoin join) {
    if (join.getJoinType() == JoinType.COMMA || !(join.getLeft() instanceof SqlJoin left)) {
      return join;
    }
    SqlJoin inner = commaLast(left);
    return inner.getJoinType() == JoinType.COMMA
        ? over(inner, inner.getLeft(), over(join, inner.getRight(), join.getRight()))
        : join;
  }

  private static SqlJoin over(SqlJoin join, SqlNode left, SqlNode right) {
    return new SqlJoin(
        join.getParserPosition(),
        left,
        join.isNaturalNode(),
        join.getJoinTypeNode(),
        right,
        join.getConditionTypeNode(),
        join.getCondition());
  }
}
