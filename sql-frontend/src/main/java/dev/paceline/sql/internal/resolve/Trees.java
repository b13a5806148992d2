package dev.paceline.sql.internal.resolve;

import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.rel.ResolvedCall;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.rel.UnnestOperator;
import dev.paceline.sql.internal.validate.WindowOperator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/**
 * Questions about expressions, resolved ones unless said otherwise. A sub-query is a leaf to them.
 */
final class Trees {
  private Trees() {}

  /** It also takes a parsed expression. */
  static Optional<SqlNode> find(SqlNode node, Predicate<SqlNode> test) {
    return findOutside(node, null, test);
  }

  /** The same, leaving out some parts with all that is in them. */
  static Optional<SqlNode> findOutside(
      SqlNode node, @Nullable Predicate<SqlNode> skipped, Predicate<SqlNode> test) {
    Deque<SqlNode> pending = new ArrayDeque<>(List.of(node));
    while (!pending.isEmpty()) {
      SqlNode next = pending.pop();
      if (skipped != null && skipped.test(next)) {
        continue;
      }
      if (test.test(next)) {
        return Optional.of(next);
      }
      for (SqlNode part : partsOf(next)) {
        if (part != null) {
          pending.push(part);
        }
      }
    }
    return Optional.empty();
  }

  private static List<? extends @Nullable SqlNode> partsOf(SqlNode node) {
    if (node instanceof SqlCall call) {
      return (call instanceof ResolvedCall || !call.isA(SqlKind.QUERY))
          ? call.getOperandList()
          : List.of();
    }
    return node instanceof SqlNodeList list ? list : List.of();
  }

  /** The names in a parsed expression, from left to right. */
  static List<SqlIdentifier> names(SqlNode parsed) {
    List<SqlIdentifier> names = new ArrayList<>();
    find(parsed, node -> node instanceof SqlIdentifier name && !names.add(name));
    Collections.reverse(names);
    return names;
  }

  static boolean contains(SqlNode node, Predicate<SqlNode> test) {
    return find(node, test).isPresent();
  }

  static boolean isColumn(SqlNode node) {
    return node instanceof SqlIdentifier;
  }

  static boolean isAggregate(SqlNode node) {
    return node instanceof SqlCall call && call.getOperator() instanceof AggregateOperator;
  }

  static boolean isWindow(SqlNode node) {
    return node instanceof SqlCall call && call.getOperator() instanceof WindowOperator;
  }

  /** Whether a node is a call such as random(), which gives another value each time. */
  static boolean isVolatile(SqlNode node) {
    return node instanceof SqlCall call
        && call.operandCount() == 0
        && call.getOperator() instanceof ScalarOperator operator
        && operator.draws();
  }

  static boolean same(SqlNode one, SqlNode other) {
    return one.equalsDeep(other, Litmus.IGNORE);
  }

  /** Returns the expression, unless it has a window function. */
  static SqlNode withoutWindows(Context context, SqlNode node, String place) {
    Optional<SqlNode> window = find(node, Trees::isWindow);
    if (window.isPresent()) {
      throw context.invalid(
          "A window function cannot be in " + place + ". Use QUALIFY or a sub-query.",
          window.get());
    }
    return node;
  }

  static SqlNode withoutUnnest(Context context, SqlNode node, String place) {
    Optional<SqlNode> unnest =
        find(
            node,
            part -> part instanceof SqlCall call && call.getOperator() instanceof UnnestOperator);
    if (unnest.isPresent()) {
      throw context.invalid("unnest cannot be in " + place + ". Put it in FROM.", unnest.get());
    }
    return node;
  }

  /** Returns the expression, unless it reads more than one row. */
  static SqlNode ofOneRow(Context context, SqlNode node, String place) {
    Optional<SqlNode> aggregate = find(withoutWindows(context, node, place), Trees::isAggregate);
    if (aggregate.isPresent()) {
      String advice = place.equals("WHERE") ? "Use HAVING." : "Compute it in a sub-query.";
      throw context.invalid(
          "An aggregate function cannot be in " + place + ". " + advice, aggregate.get());
    }
    return node;
  }
}
