package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import java.util.List;

/** The rows that the last round added to the enclosing {@link Recursion} that has this object. */
public final class WorkingTable implements PlanNode {
  private final String name;
  private final Schema schema;

  public WorkingTable(String name, Schema schema) {
    this.name = name;
    this.schema = schema.asNullable();
  }

  public String name() {
    return name;
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of();
  }
}
