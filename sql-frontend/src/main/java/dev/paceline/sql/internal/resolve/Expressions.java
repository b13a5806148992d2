package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.sql.internal.rel.ResolvedCall;
import dev.paceline.sql.internal.syntax.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlCase;

/** Turns a parsed expression into calls of the registry's functions over resolved columns. */
final class Expressions {
  private final Scope scope;
  private final Context context;
  private int depth;

  /**
   * The parser makes an operator for each call in the text, and copies CASE's x into every WHEN.
   */
  private final IdentityHashMap<SqlOperator, SqlNode> draws = new IdentityHashMap<>();

  Expressions(Scope scope) {
    this.scope = scope;
    this.context = scope.context();
  }

  SqlNode resolve(SqlNode node) {
    if (node instanceof ResolvedCall blank) {
      return blank;
    }
    Cancellation.checkpoint();
    if (node instanceof SqlLiteral literal) {
      return context.constant(Constants.of(context, literal), node);
    }
    if (node instanceof SqlIdentifier name) {
      return scope.find(name);
    }
    if (node.isA(SqlKind.QUERY)) {
      return SubQueries.scalar(scope, node);
    }
    if (++depth > Limits.EXPRESSION_DEPTH) {
      throw context.tooDeep(node);
    }
    SqlNode resolved = call((SqlCall) node);
    depth--;
    return ((SqlCall) node).operandCount() == 0 && Trees.isVolatile(resolved)
        ? draws.computeIfAbsent(((SqlCall) node).getOperator(), first -> resolved)
        : resolved;
  }

  List<SqlNode> resolveAll(List<SqlNode> nodes) {
    List<SqlNode> resolved = new ArrayList<>();
    for (SqlNode node : nodes) {
      resolved.add(resolve(node));
    }
    return resolved;
  }

  /** The parts of a parsed chain of ANDs or of ORs, however long, from left to right. */
  static List<SqlNode> flattened(SqlNode node, SqlKind connective) {
    List<SqlNode> parts = new ArrayList<>();
    Deque<SqlNode> pending = new ArrayDeque<>(List.of(node));
    while (!pending.isEmpty()) {
      SqlNode next = pending.pop();
      if (next.getKind() == connective) {
        pending.push(((SqlCall) next).operand(1));
        pending.push(((SqlCall) next).operand(0));
      } else {
        parts.add(next);
      }
    }
    return parts;
  }

  private SqlNode call(SqlCall call) {
    SqlKind kind = call.getKind();
    List<SqlNode> operands = call.getOperandList();
    return switch (kind) {
      case AND, OR -> context.connect(kind.lowerName, call, resolveAll(flattened(call, kind)));
      case NOT -> context.call("not", call, resolveAll(operands));
      case PLUS, MINUS, TIMES, MOD, PLUS_PREFIX, MINUS_PREFIX ->
          context.call(call.getOperator().getName(), call, resolveAll(operands));
      case DIVIDE ->
          context.call(context.inputs().integerDivision() ? "//" : "/", call, resolveAll(operands));
      case EQUALS,
          NOT_EQUALS,
          LESS_THAN,
          LESS_THAN_OR_EQUAL,
          GREATER_THAN,
          GREATER_THAN_OR_EQUAL,
          IS_DISTINCT_FROM,
          IS_NOT_DISTINCT_FROM ->
          predicates().comparison(call);
      case IS_NULL, IS_NOT_NULL, IS_TRUE, IS_NOT_TRUE, IS_FALSE, IS_NOT_FALSE ->
          predicates().is(call);
      case BETWEEN -> predicates().between(call);
      case LIKE, SIMILAR -> predicates().like(call);
      case IN, NOT_IN, SOME, ALL -> predicates().quantified(call);
      case EXISTS -> SubQueries.exists(scope, call.operand(0));
      case CASE -> conditional((SqlCase) call);
      case ROW ->
          throw context.unsupported(
              "A list in parentheses can only be compared with another: row values are not"
                  + " supported.",
              call);
      default -> new Functions(scope, this).resolve(call);
    };
  }

  private Predicates predicates() {
    return new Predicates(scope, this);
  }

  private SqlNode conditional(SqlCase conditional) {
    List<SqlNode> operands = new ArrayList<>();
    for (int i = 0; i < conditional.getWhenOperands().size(); i++) {
      operands.add(resolve(conditional.getWhenOperands().get(i)));
      operands.add(resolve(conditional.getThenOperands().get(i)));
    }
    operands.add(resolve(requireNonNull(conditional.getElseOperand())));
    return context.call("case", conditional, operands);
  }
}
