package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.window.Frame;
import dev.paceline.sql.internal.rel.AggregateOperator;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.validate.Direction;
import dev.paceline.sql.internal.validate.WindowOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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

  private static final Set<String> KEEP_NULLS =
      Set.of("first", "last", "arbitrary", "array_agg", "list", "single_value");

  /** They skip a row only for a null in their second argument. */
  private static final Set<String> SKIP_BY_KEY = Set.of("arg_max_null", "arg_min_null");

  private final Scope scope;
  private final Context context;

  private Windows(Scope scope) {
    this.scope = scope;
    this.context = scope.context();
  }

  static SqlNode resolve(Scope scope, ParsedCall call) {
    return new Windows(scope).call(ordered(scope.context(), Aggregates.plain(call)));
  }

  /** With an order of their own, the first and last value are those of the aggregates. */
  private static ParsedCall ordered(Context context, ParsedCall call) {
    if (call.name().equals(AggregateOperator.GROUPING)) {
      throw context.invalid("GROUPING cannot have OVER.", call.place());
    }
    if (call.order().isEmpty()) {
      return call;
    }
    ParsedCall aggregate =
        call.with(call.name().replaceFirst("^(first|last)_value$", "$1"), call.arguments());
    if (call.ignoreNulls() || aggregate.kind(context) == FunctionKind.WINDOW) {
      throw context.unsupported(
          "An ORDER BY among the arguments is not supported for %s%s. Put it in OVER."
              .formatted(call.name(), call.ignoreNulls() ? " with IGNORE NULLS" : ""),
          call.place());
    }
    return aggregate;
  }

  private SqlNode call(ParsedCall call) {
    Specification window = specification(requireNonNull(call.window()), 0);
    List<SqlNode> operands = new ArrayList<>(arguments(call));
    int arguments = operands.size();
    window.partition().forEach(key -> operands.add(operand(key)));
    window.order().forEach(key -> operands.add(operand(Direction.keyOf(key))));
    call.order().forEach(key -> operands.add(operand(Direction.keyOf(key))));
    WindowOperator.Shape shape =
        new WindowOperator.Shape(
            arguments,
            window.partition().size(),
            window.order().stream().map(Direction::of).toList(),
            call.order().stream().map(Direction::of).toList(),
            frame(window.framed(), operands),
            call.distinct(),
            call.ignoreNulls());
    // As aggregates these two keep nulls; only their window twins can pass over them.
    boolean skipsNulls = call.ignoreNulls() && Set.of("first", "last").contains(call.name());
    String name = skipsNulls ? call.name() + "_value" : call.name();
    return context.call(new WindowOperator(name, shape), call.place(), operands);
  }

  /** Aggregates skip nulls, so FILTER can turn an argument of other rows into one. */
  private List<SqlNode> arguments(ParsedCall call) {
    List<SqlNode> arguments =
        new ArrayList<>(call.arguments().stream().map(this::operand).toList());
    SqlNode filter = call.filter();
    if (filter == null) {
      return arguments;
    }
    if (call.kind(context) == FunctionKind.WINDOW || KEEP_NULLS.contains(call.name())) {
      throw context.unsupported(call.name() + " with OVER cannot have FILTER.", filter);
    }
    int place = (SKIP_BY_KEY.contains(call.name()) && arguments.size() > 1) ? 1 : 0;
    SqlNode value =
        arguments.isEmpty() ? context.constant(Literal.TRUE, filter) : arguments.remove(place);
    SqlNode otherwise = context.constant(Literal.nullOf(DataType.NULL), filter);
    arguments.add(place, context.call("case", filter, List.of(operand(filter), value, otherwise)));
    return arguments;
  }

  private SqlNode operand(SqlNode parsed) {
    return Trees.withoutUnnest(
        context,
        Trees.withoutWindows(context, scope.resolve(parsed), "another window function"),
        "a window function");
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

  /** Adds the offsets to the operands. */
  private Frame frame(SqlWindow window, List<SqlNode> operands) {
    if (!hasFrame(window)) {
      return Frame.DEFAULT;
    }
    Frame.Edge start = edge(window.getLowerBound(), window.isRows(), operands);
    Frame.Edge end = edge(window.getUpperBound(), window.isRows(), operands);
    if (start.equals(Frame.Edge.UNBOUNDED_FOLLOWING)
        || end.equals(Frame.Edge.UNBOUNDED_PRECEDING)) {
      throw context.invalid(
          "A frame cannot start at UNBOUNDED FOLLOWING or end at UNBOUNDED PRECEDING.", window);
    }
    return new Frame(
        !window.isAllowPartial()
            ? Frame.Unit.GROUPS
            : window.isRows() ? Frame.Unit.ROWS : Frame.Unit.RANGE,
        start,
        end,
        switch (RexWindowExclusion.create(window.getExclude())) {
          case EXCLUDE_NO_OTHER -> Frame.Exclusion.NO_OTHERS;
          case EXCLUDE_CURRENT_ROW -> Frame.Exclusion.CURRENT_ROW;
          case EXCLUDE_GROUP -> Frame.Exclusion.GROUP;
          case EXCLUDE_TIES -> Frame.Exclusion.TIES;
        });
  }

  private Frame.Edge edge(@Nullable SqlNode bound, boolean counted, List<SqlNode> operands) {
    if (bound == null || SqlWindow.isCurrentRow(bound)) {
      return Frame.Edge.CURRENT_ROW;
    }
    if (!(bound instanceof SqlCall offset)) {
      return SqlWindow.isUnboundedPreceding(bound)
          ? Frame.Edge.UNBOUNDED_PRECEDING
          : Frame.Edge.UNBOUNDED_FOLLOWING;
    }
    SqlNode distance = operand(offset.<SqlCall>operand(0).operand(0));
    Expression index = new ColumnRef(operands.size(), DataType.NULL, true);
    operands.add(
        counted
            ? context.call(Functions.cast(DataType.BIGINT), offset, List.of(distance))
            : distance);
    return offset.getKind() == SqlKind.PRECEDING
        ? Frame.Edge.preceding(index)
        : Frame.Edge.following(index);
  }
}
