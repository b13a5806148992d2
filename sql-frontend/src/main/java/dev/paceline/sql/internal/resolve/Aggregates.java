package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.function.text.Edits;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.validate.Construct;
import dev.paceline.sql.internal.validate.Direction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Resolves calls of aggregate functions. */
final class Aggregates {
  private static final Map<String, String> ORDERED_SET =
      Map.of(
          "percentile_cont", "quantile_cont", "percentile_disc", "quantile_disc", "mode", "mode");

  /** Equal for two rows that are not distinct, and never null. */
  private static final ScalarOperator ROW_KEY =
      new ScalarOperator(
          "row",
          SqlKind.ROW,
          values -> Edits.joinAll(values.stream().map(ListType::item).toList()));

  private Aggregates() {}

  /** Whether the call has the standard's form, in which WITHIN GROUP gives the values. */
  static boolean isOrderedSet(ParsedCall call) {
    return ORDERED_SET.containsKey(call.name())
        && call.order().size() == 1
        && call.arguments().size() == (call.name().equals("mode") ? 0 : 1);
  }

  /** The same call with its values as the first argument. Only mode needs the order, for ties. */
  static ParsedCall plain(ParsedCall call) {
    if (!isOrderedSet(call)) {
      return call;
    }
    SqlNode key = call.order().get(0);
    List<SqlNode> arguments = new ArrayList<>(List.of(Direction.keyOf(key)));
    for (SqlNode fraction : call.arguments()) {
      // The registry counts a negative fraction from the other end. Only a DOUBLE has a negative 0.
      SqlParserPos at = fraction.getParserPosition();
      arguments.add(
          Direction.of(key).descending()
              ? SqlStdOperatorTable.MULTIPLY.createCall(
                  at, fraction, SqlLiteral.createApproxNumeric("-1e0", at))
              : fraction);
    }
    return new ParsedCall(
        call.place(),
        requireNonNull(ORDERED_SET.get(call.name())),
        arguments,
        call.distinct(),
        false,
        call.name().equals("mode") ? call.order() : List.of(),
        call.filter(),
        call.window());
  }

  static SqlNode resolve(Scope outerScope, ParsedCall parsed, FunctionKind kind) {
    Context context = outerScope.context();
    ParsedCall call = plain(parsed);
    if (kind == FunctionKind.WINDOW) {
      throw context.invalid(
          call.name() + " is a window function, so it needs OVER (...).", call.place());
    }
    if (call.ignoreNulls()) {
      throw context.invalid(
          "IGNORE NULLS is for window functions. Use FILTER (WHERE ... IS NOT NULL).",
          call.place());
    }
    List<SqlIdentifier> names =
        Stream.of(call.arguments(), call.order(), Stream.ofNullable(call.filter()).toList())
            .flatMap(List::stream)
            .flatMap(part -> Trees.names(part).stream())
            .toList();
    Optional<Correlation> owner = outerScope.ownerOf(names);
    return owner.isPresent()
        ? ofOuterQuery(context, owner.get(), call)
        : ofOwnQuery(outerScope, call);
  }

  /** An aggregate that reads only an outer query's columns is computed by that query. */
  private static SqlNode ofOuterQuery(Context context, Correlation owner, ParsedCall call) {
    Scope outer =
        owner
            .scope()
            .orElseThrow(
                () ->
                    context.invalid(
                        "An aggregate in FROM cannot read only the tables before it.",
                        call.place()));
    Scope trial =
        Scope.of(outer.environment().within(new Correlation(outer.columns())), Columns.NONE);
    DataType type =
        Select.convert(
                From.none(context),
                List.of(ofOwnQuery(trial, call)),
                List.of(call.name()),
                null,
                null,
                null)
            .types()
            .get(0);
    return owner.read(
        new Columns.Entry("", call.name(), ofOwnQuery(outer, call), type, Columns.Reach.EVERY_WAY),
        call.place());
  }

  private static SqlNode ofOwnQuery(Scope clause, ParsedCall call) {
    Context context = clause.context();
    Scope scope = clause.hiding(column -> false);
    String place = "an aggregate function";
    UnaryOperator<SqlNode> operand =
        node ->
            (call.name().equals("count") && node.getKind() == SqlKind.ROW)
                ? context.call(
                    ROW_KEY,
                    node,
                    ((SqlCall) node)
                        .getOperandList().stream()
                            .map(part -> Trees.ofOneRow(context, scope.resolve(part), place))
                            .toList())
                : Trees.withoutUnnest(
                    context, Trees.ofOneRow(context, scope.resolve(node), place), place);
    SqlParserPos position = call.place().getParserPosition();
    SqlLiteral quantifier = call.distinct() ? SqlSelectKeyword.DISTINCT.symbol(position) : null;
    SqlNode result =
        new AggregateOperator(call.name())
            .createCall(quantifier, position, call.arguments().stream().map(operand).toList());

    if (!call.order().isEmpty()) {
      List<SqlNode> keys =
          call.order().stream()
              .map(key -> Direction.of(key).around(operand.apply(Direction.keyOf(key))))
              .toList();
      result =
          context.call(
              Construct.of(SqlKind.WITHIN_GROUP),
              result,
              List.of(result, new SqlNodeList(keys, position)));
    }
    if (call.filter() != null) {
      result =
          context.call(
              Construct.of(SqlKind.FILTER),
              result,
              List.of(result, context.condition(operand.apply(call.filter()))));
    }
    return result;
  }
}
