package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.validate.Direction;
import dev.paceline.sql.internal.validate.WindowOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.rex.RexWindowExclusion;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWindow;
import org.jspecify.annotations.Nullable;

/** Resolves calls with OVER. */
final class Windows {
  /** A window with all that it takes from named ones; {@code framed} is the part with the frame. */
  private record Specification(List<SqlNode> partition, List<SqlNode> order, SqlWindow framed) {}

  private final Scope scope;
  private final Context context;

  private Windows(Scope scope) {
    this.scope = scope;
    this.context = scope.context();
  }

  static SqlNode resolve(Scope scope, ParsedCall call) {
    return new Windows(scope).call(Aggregates.plain(call));
  }

  private SqlNode call(ParsedCall call) {
    if (!call.order().isEmpty() || call.name().equals(AggregateOperator.GROUPING)) {
      throw context.unsupported(
          "GROUPING, and an ORDER BY among the arguments, are not supported with OVER.",
          call.place());
    }
    Specification window = specification(requireNonNull(call.window()), 0);
    List<SqlNode> operands = new ArrayList<>(arguments(call));
    int arguments = operands.size();
    window.partition().forEach(key -> operands.add(operand(key)));
    window.order().forEach(key -> operands.add(operand(Direction.keyOf(key))));
    WindowOperator.Shape shape =
        new WindowOperator.Shape(
            arguments,
            window.partition().size(),
            window.order().stream().map(Direction::of).toList(),
            frame(window.framed()),
            call.distinct(),
            call.ignoreNulls());
    // As aggregates these two keep nulls; only their window twins can pass over them.
    boolean skipsNulls = call.ignoreNulls() && Set.of("first", "last").contains(call.name());
    String name = skipsNulls ? call.name() + "_value" : call.name();
    return context.call(new WindowOperator(name, shape), call.place(), operands);
  }

  /** Aggregates skip nulls, so FILTER can turn the first argument of other rows into one. */
  private List<SqlNode> arguments(ParsedCall call) {
    List<SqlNode> arguments =
        new ArrayList<>(call.arguments().stream().map(this::operand).toList());
    SqlNode filter = call.filter();
    if (filter == null) {
      return arguments;
    }
    if (call.kind(context) == FunctionKind.WINDOW
        || Set.of("first", "last").contains(call.name())) {
      throw context.unsupported(call.name() + " with OVER cannot have FILTER.", filter);
    }
    SqlNode first =
        arguments.isEmpty() ? context.constant(Literal.TRUE, filter) : arguments.remove(0);
    SqlNode otherwise = context.constant(Literal.nullOf(DataType.NULL), filter);
    arguments.add(0, context.call("case", filter, List.of(operand(filter), first, otherwise)));
    return arguments;
  }

  private SqlNode operand(SqlNode parsed) {
    return Trees.withoutWindows(context, scope.resolve(parsed), "another window function");
  }

  private Specification specification(SqlNode window, int references) {
    if (window instanceof SqlIdentifier name) {
      SqlWindow named = scope.windows().get(Names.key(name.getSimple()));
      if (named == null) {
        throw context.invalid(
            "There is no window \""
                + name.getSimple()
                + "\"."
                + NearNames.hint(name.getSimple(), scope.windows().keySet()),
            name);
      }
      if (references > scope.windows().size()) {
        throw context.invalid(
            "The window \"" + name.getSimple() + "\" is defined by itself.", name);
      }
      return specification(named, references + 1);
    }
    SqlWindow own = (SqlWindow) window;
    if (own.getRefName() == null) {
      return new Specification(own.getPartitionList(), own.getOrderList(), own);
    }
    Specification base = specification(own.getRefName(), references);
    if ((!own.getPartitionList().isEmpty() && !base.partition().isEmpty())
        || (!own.getOrderList().isEmpty() && !base.order().isEmpty())) {
      throw context.invalid(
          "A window cannot replace the PARTITION BY or ORDER BY of the one it names.", own);
    }
    return new Specification(
        base.partition().isEmpty() ? own.getPartitionList() : base.partition(),
        base.order().isEmpty() ? own.getOrderList() : base.order(),
        hasFrame(own) ? own : base.framed());
  }

  private static boolean hasFrame(SqlWindow window) {
    return window.getLowerBound() != null || window.getUpperBound() != null;
  }

  private WindowOperator.Frame frame(SqlWindow window) {
    if (!hasFrame(window)) {
      return WindowOperator.Frame.DEFAULT;
    }
    RexWindowBound start = edge(window.getLowerBound(), window.isRows());
    RexWindowBound end = edge(window.getUpperBound(), window.isRows());
    if (start.isUnboundedFollowing() || end.isUnboundedPreceding()) {
      throw context.invalid(
          "A frame cannot start at UNBOUNDED FOLLOWING or end at UNBOUNDED PRECEDING.", window);
    }
    return new WindowOperator.Frame(
        window.isRows(),
        !window.isAllowPartial(),
        start,
        end,
        RexWindowExclusion.create(window.getExclude()));
  }

  private RexWindowBound edge(@Nullable SqlNode bound, boolean counted) {
    if (!(bound instanceof SqlCall offset)) {
      return bound == null ? RexWindowBounds.CURRENT_ROW : RexWindowBounds.create(bound, null);
    }
    UnaryOperator<Expression> conversion =
        value -> counted ? Casts.cast(value, DataType.BIGINT) : value;
    Literal distance =
        Constants.required(
                scope.environment(), offset.operand(0), "The edge of a frame", conversion)
            .orElse(Literal.of(0));
    RexNode rex = ScalarOperator.constant(distance).toRex(context.cluster().getRexBuilder());
    return offset.getKind() == SqlKind.PRECEDING
        ? RexWindowBounds.preceding(rex)
        : RexWindowBounds.following(rex);
  }
}
