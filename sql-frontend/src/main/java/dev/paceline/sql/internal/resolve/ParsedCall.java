package dev.paceline.sql.internal.resolve;

import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.statement.Namespace;
import dev.paceline.sql.internal.syntax.Names;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/**
 * A parsed call, taken out of the clauses that wrap it.
 *
 * @param name in lower case
 * @param order the items of WITHIN GROUP, or of an ORDER BY among the arguments
 * @param window a specification or the name of one
 */
record ParsedCall(
    SqlCall place,
    String name,
    List<SqlNode> arguments,
    boolean distinct,
    boolean ignoreNulls,
    List<SqlNode> order,
    @Nullable SqlNode filter,
    @Nullable SqlNode window) {

  static ParsedCall of(SqlCall outermost) {
    boolean ignoreNulls = false;
    List<SqlNode> order = List.of();
    SqlNode filter = null;
    SqlNode window = null;
    SqlCall call = outermost;
    for (; !(call.getOperator() instanceof SqlFunction); call = call.operand(0)) {
      switch (call.getKind()) {
        case IGNORE_NULLS -> ignoreNulls = true;
        case WITHIN_GROUP -> order = call.<SqlNodeList>operand(1);
        case FILTER ->
            filter =
                filter == null
                    ? call.operand(1)
                    : SqlStdOperatorTable.AND.createCall(
                        call.getParserPosition(), filter, call.operand(1));
        case OVER -> window = call.operand(1);
        default ->
            throw new IllegalStateException("The dialect let " + call.getKind() + " through");
      }
    }
    String name = Names.key(call.getOperator().getName());
    return new ParsedCall(
        call,
        name.equals("grouping_id") ? AggregateOperator.GROUPING : name,
        call.getOperandList(),
        call.getFunctionQuantifier() != null,
        ignoreNulls,
        order,
        filter,
        window);
  }

  /** The value of a function that tells where the statement runs. */
  static Optional<String> aboutSession(Context context, String name) {
    return switch (name) {
      case "current_user" -> Optional.of(context.inputs().user());
      case "current_schema" -> Optional.of(Namespace.SCHEMA);
      case "current_database", "current_catalog" -> Optional.of(Namespace.CATALOG);
      default -> Optional.empty();
    };
  }

  /** Whether a parsed node is a plain call of a function whose name is given in lower case. */
  static boolean isCallOf(SqlNode node, String function) {
    return node instanceof SqlCall call && call.getOperator().getName().equalsIgnoreCase(function);
  }

  ParsedCall with(String function, List<SqlNode> others) {
    return new ParsedCall(place, function, others, distinct, ignoreNulls, order, filter, window);
  }

  boolean hasClauses() {
    return distinct || ignoreNulls || !order.isEmpty() || filter != null || window != null;
  }

  /** Fails, with names that are near, if there is no such function. */
  FunctionKind kind(Context context) {
    if (name.equals(AggregateOperator.GROUPING) || Aggregates.isOrderedSet(this)) {
      return FunctionKind.AGGREGATE;
    }
    if (!Character.isLetter(name.charAt(0))
        || aboutSession(context, name).isPresent()
        || Unnests.givesRows(name)
        || name.equals(TimeZones.FUNCTION)) {
      return FunctionKind.SCALAR;
    }
    FunctionRegistry functions = context.inputs().functions();
    if (functions.kindOf(name).isEmpty()) {
      if (name.startsWith("read_")) {
        throw context.unsupported(
            name + " is not supported in an expression. Table functions go in FROM.", place);
      }
      context.at(place, () -> functions.bind(name, List.of()));
    }
    return functions.kindOf(name).orElseThrow();
  }
}
