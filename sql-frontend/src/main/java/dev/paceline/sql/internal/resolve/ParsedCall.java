package dev.paceline.sql.internal.resolve;

import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.statement.Namespace;
import dev.paceline.sql.internal.syntax.Names;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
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
  private static final Set<String> TABLE_FUNCTIONS =
      Set.of("generate_series", "range", "unnest", "read_csv");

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
        case FILTER -> filter = call.operand(1);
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

  boolean hasClauses() {
    return distinct || ignoreNulls || !order.isEmpty() || filter != null || window != null;
  }

  /** Fails, with names that are near, if there is no such function. */
  FunctionKind kind(Context context) {
    if (name.equals(AggregateOperator.GROUPING) || Aggregates.isOrderedSet(this)) {
      return FunctionKind.AGGREGATE;
    }
    if (!Character.isLetter(name.charAt(0)) || aboutSession(context, name).isPresent()) {
      return FunctionKind.SCALAR;
    }
    FunctionRegistry functions = context.inputs().functions();
    if (functions.kindOf(name).isEmpty()) {
      if (TABLE_FUNCTIONS.contains(name)) {
        throw context.unsupported(
            name + " is not supported in an expression. Table functions go in FROM.", place);
      }
      context.at(place, () -> functions.bind(name, List.of()));
    }
    return functions.kindOf(name).orElseThrow();
  }
}
