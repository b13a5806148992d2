package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import java.util.ArrayList;
import java.util.List;

/** The rows of each input in turn. The inputs have the same types; the first gives the names. */
public record UnionAll(List<PlanNode> inputs) implements PlanNode {
  public UnionAll {
    inputs = List.copyOf(inputs);
  }

  @Override
  public Schema schema() {
    List<Field> fields = new ArrayList<>(inputs.get(0).schema().fields());
    for (PlanNode input : inputs.subList(1, inputs.size())) {
      Schema schema = input.schema();
      for (int i = 0; i < fields.size(); i++) {
        if (schema.field(i).nullable()) {
          fields.set(i, fields.get(i).asNullable());
        }
      }
    }
    return new Schema(fields);
  }
}
