package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Each input row followed by the value of each call. All calls share one partitioning and order.
 */
public record Window(
    PlanNode input, List<Integer> partitionBy, List<SortKey> orderBy, List<WindowCall> calls)
    implements PlanNode {
  public Window {
    partitionBy = List.copyOf(partitionBy);
    orderBy = List.copyOf(orderBy);
    calls = List.copyOf(calls);
  }

  @Override
  public Schema schema() {
    List<Field> fields = new ArrayList<>(input.schema().fields());
    for (WindowCall call : calls) {
      WindowFunction function = call.function();
      fields.add(new Field(function.name(), function.type(), function.nullable()));
    }
    return new Schema(fields);
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }

  /** Makes a plan for SQL's window functions, in which the calls that they share occur once. */
  public static final class Builder {
    private final PlanNode input;
    private final Schema inputSchema;
    private final List<Integer> partitionBy;
    private final List<SortKey> orderBy;
    private final Map<WindowCall, Expression> results = new LinkedHashMap<>();
    private final List<Expression> outputs = new ArrayList<>();
    private final List<String> names;

    public Builder(PlanNode input, List<Integer> partitionBy, List<SortKey> orderBy) {
      this.input = input;
      this.partitionBy = partitionBy;
      this.orderBy = orderBy;
      inputSchema = input.schema();
      names = new ArrayList<>(inputSchema.names());
      for (int column = 0; column < inputSchema.size(); column++) {
        outputs.add(ColumnRef.of(inputSchema, column));
      }
    }

    public Builder add(String name, WindowFunction function, Frame frame, boolean ignoresNulls) {
      names.add(name);
      Frame used = function instanceof WindowFunction.Nth ? checked(frame) : Frame.DEFAULT;
      outputs.add(resultOf(new WindowCall(function, used, ignoresNulls)));
      return this;
    }

    public Builder add(String name, AggregateFormula formula, Frame frame) {

      Frame used = checked(frame);
      names.add(name);
      outputs.add(
          formula.expand(
              call -> resultOf(new WindowCall(new WindowFunction.Aggregation(call), used, false))));
      return this;
    }

    /** The input's columns, followed by one for each addition. */
    public PlanNode build() {
      return new Project(
          new Window(input, partitionBy, orderBy, List.copyOf(results.keySet())), outputs, names);
    }

    private Expression resultOf(WindowCall call) {
      WindowFunction function = call.function();
      return results.computeIfAbsent(
          call,
          added ->
              new ColumnRef(
                  inputSchema.size() + results.size(), function.type(), function.nullable()));
    }

    private Frame checked(Frame frame) {
      if (frame.start().equals(Frame.Edge.UNBOUNDED_FOLLOWING)
          || frame.end().equals(Frame.Edge.UNBOUNDED_PRECEDING)
          || frame.start().direction() > frame.end().direction()) {
        throw new QueryException(
            ErrorCode.INVALID_QUERY, "A window frame cannot start after it ends. Swap its bounds.");
      }
      if (frame.unit() != Frame.Unit.RANGE) {
        return frame.rewrite(offset -> Casts.cast(offset, DataType.BIGINT));
      }
      return frame.rewrite(
          offset -> {
            if (orderBy.size() != 1) {
              throw new QueryException(
                  ErrorCode.INVALID_QUERY,
                  "A RANGE frame with an offset needs exactly one ORDER BY key. Use ROWS or GROUPS"
                      + " otherwise.");
            }
            // Fails now, rather than in a task, if the offset does not suit the key.
            RangeSearch.keyAndBound(
                ColumnRef.of(inputSchema, orderBy.get(0).column()), offset, true);
            return offset;
          });
    }
  }
}
