package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.Expression;
import java.util.ArrayList;
import java.util.List;

/** Computes one column from each expression. Passing a column through costs nothing. */
public record Project(PlanNode input, List<Expression> expressions, List<String> names)
    implements PlanNode {
  public Project {
    expressions = List.copyOf(expressions);
    names = List.copyOf(names);
    if (expressions.size() != names.size()) {
      throw new IllegalArgumentException("Each expression needs one name");
    }
  }

  @Override
  public Schema schema() {
    List<Field> fields = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      fields.add(new Field(names.get(i), expressions.get(i).type(), expressions.get(i).nullable()));
    }
    return new Schema(fields);
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(input);
  }
}
