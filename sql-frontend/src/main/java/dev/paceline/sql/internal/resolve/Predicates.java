package dev.paceline.sql.internal.resolve;

import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.rel.ScalarOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlBetweenOperator;
import org.apache.calcite.sql.fun.SqlLikeOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;

/** Resolves comparisons and their kin, over single values and over lists in parentheses. */
final class Predicates {
  private static final ScalarOperator IS_NULL =
      new ScalarOperator("is_null", SqlKind.IS_NULL, operands -> new IsNull(operands.get(0)));

  private final Scope scope;
  private final Context context;
  private final Expressions expressions;

  Predicates(Scope scope, Expressions expressions) {
    this.scope = scope;
    this.context = scope.context();
    this.expressions = expressions;
  }

  SqlNode comparison(SqlCall call) {
    List<SqlNode> left = row(call.operand(0));
    SqlNode right = call.operand(1);
    return compare(
        call.getKind(),
        call,
        left,
        (left.size() > 1 && right.isA(SqlKind.QUERY)) ? SubQueries.row(scope, right) : row(right));
  }

  SqlNode is(SqlCall call) {
    SqlNode operand = expressions.resolve(call.operand(0));
    SqlNode test =
        switch (call.getKind()) {
          case IS_TRUE, IS_NOT_TRUE -> isExactly(operand, Literal.TRUE);
          case IS_FALSE, IS_NOT_FALSE -> isExactly(operand, Literal.FALSE);
          default -> context.call(IS_NULL, call, List.of(operand));
        };
    return negatedIf(call.getKind().name().startsWith("IS_NOT"), test);
  }

  SqlNode between(SqlCall call) {
    SqlBetweenOperator operator = (SqlBetweenOperator) call.getOperator();
    List<SqlNode> operands = expressions.resolveAll(call.getOperandList());
    SqlNode test = context.call("between", call, operands);
    if (operator.flag == SqlBetweenOperator.Flag.SYMMETRIC) {
      SqlNode swapped =
          context.call("between", call, List.of(operands.get(0), operands.get(2), operands.get(1)));
      test = context.connect("or", call, List.of(test, swapped));
    }
    return negatedIf(operator.isNegated(), test);
  }

  SqlNode like(SqlCall call) {
    SqlLikeOperator operator = (SqlLikeOperator) call.getOperator();
    String function =
        call.getKind() == SqlKind.SIMILAR
            ? "similar_to"
            : operator.isCaseSensitive() ? "like" : "ilike";
    if (ParsedCall.isCallOf(call.operand(1), "any") && call.operandCount() == 2) {
      SqlNode text = expressions.resolve(call.operand(0));
      return context.connect(
          "or",
          call,
          patterns(call.operand(1)).stream()
              .map(
                  pattern ->
                      negatedIf(
                          operator.isNegated(),
                          context.call(function, call, List.of(text, pattern))))
              .toList());
    }
    return negatedIf(
        operator.isNegated(),
        context.call(function, call, expressions.resolveAll(call.getOperandList())));
  }

  private List<SqlNode> patterns(SqlCall any) {
    if (any.operandCount() != 1 || !ParsedCall.isCallOf(any.operand(0), "list_value")) {
      throw context.unsupported(
          "LIKE ANY takes only a list that is written out, as in ANY (ARRAY['a%', 'b%']).", any);
    }
    return expressions.resolveAll(any.<SqlCall>operand(0).getOperandList());
  }

  /** IN, NOT IN, SOME and ALL, each as SOME or its negation. */
  SqlNode quantified(SqlCall call) {
    boolean negated = call.getKind() == SqlKind.NOT_IN || call.getKind() == SqlKind.ALL;
    SqlKind test = SqlKind.EQUALS;
    if (call.getOperator() instanceof SqlQuantifyOperator quantifier) {
      test = negated ? quantifier.comparisonKind.negateNullSafe() : quantifier.comparisonKind;
    }
    List<SqlNode> left = row(call.operand(0));
    SqlNode right = call.operand(1);
    return negatedIf(
        negated,
        right instanceof SqlNodeList list
            ? some(test, call, left, list)
            : SubQueries.some(scope, test, left, right));
  }

  private SqlNode some(SqlKind test, SqlCall at, List<SqlNode> left, SqlNodeList list) {
    List<SqlNode> items = Marker.NOTHING.marks(list.get(0)) ? List.of() : list;
    if (test == SqlKind.EQUALS && left.size() == 1 && !items.isEmpty()) {
      List<SqlNode> operands = new ArrayList<>(left);
      operands.addAll(expressions.resolveAll(items));
      return context.call("in", at, operands);
    }
    return context.connect(
        "or", at, items.stream().map(item -> compare(test, item, left, row(item))).toList());
  }

  private SqlNode compare(SqlKind test, SqlNode at, List<SqlNode> left, List<SqlNode> right) {
    if (left.size() != right.size()) {
      throw context.invalid(
          "This compares %d values with %d.".formatted(left.size(), right.size()), at);
    }
    if (left.size() == 1) {
      return compare(test, at, left.get(0), right.get(0));
    }
    List<SqlNode> pairs =
        IntStream.range(0, left.size())
            .mapToObj(i -> compare(test, at, left.get(i), right.get(i)))
            .toList();
    return switch (test) {
      case EQUALS, IS_NOT_DISTINCT_FROM -> context.connect("and", at, pairs);
      case NOT_EQUALS, IS_DISTINCT_FROM -> context.connect("or", at, pairs);
      default -> lexicographic(test, at, left, right);
    };
  }

  private SqlNode lexicographic(SqlKind test, SqlNode at, List<SqlNode> left, List<SqlNode> right) {
    SqlKind strict =
        (test == SqlKind.LESS_THAN || test == SqlKind.LESS_THAN_OR_EQUAL)
            ? SqlKind.LESS_THAN
            : SqlKind.GREATER_THAN;
    SqlNode tied = compare(SqlKind.EQUALS, at, left.get(0), right.get(0));
    SqlNode rest = compare(test, at, left.subList(1, left.size()), right.subList(1, right.size()));
    return context.connect(
        "or",
        at,
        List.of(
            compare(strict, at, left.get(0), right.get(0)),
            context.connect("and", at, List.of(tied, rest))));
  }

  private SqlNode compare(SqlKind test, SqlNode at, SqlNode left, SqlNode right) {
    String function =
        (test == SqlKind.IS_DISTINCT_FROM || test == SqlKind.IS_NOT_DISTINCT_FROM)
            ? test.lowerName
            : test.sql;
    return context.call(function, at, List.of(left, right));
  }

  private SqlNode isExactly(SqlNode condition, Literal truth) {
    return compare(
        SqlKind.IS_NOT_DISTINCT_FROM,
        condition,
        context.condition(condition),
        context.constant(truth, condition));
  }

  private List<SqlNode> row(SqlNode parsed) {
    return expressions.resolveAll(
        parsed.getKind() == SqlKind.ROW ? ((SqlCall) parsed).getOperandList() : List.of(parsed));
  }

  private SqlNode negatedIf(boolean negated, SqlNode test) {
    return negated ? context.not(test) : test;
  }
}
