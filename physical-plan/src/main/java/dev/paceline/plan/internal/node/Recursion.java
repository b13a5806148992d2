package dev.paceline.plan.internal.node;

import dev.paceline.columnar.internal.Schema;
import java.util.List;

/**
 * A recursive common table expression: the seed's rows, and then the step's, run again and again on
 * what the last round added, until a round adds nothing.
 *
 * @param working where the step reads the last round's rows; seed and step have its types
 * @param distinct whether a row that has been seen before is dropped, as by UNION without ALL
 * @param enoughRows it may stop once it has this many, which lets a LIMIT end an endless recursion
 */
public record Recursion(
    PlanNode seed, PlanNode step, WorkingTable working, boolean distinct, long enoughRows)
    implements PlanNode {

  @Override
  public Schema schema() {
    return working.schema();
  }

  @Override
  public List<PlanNode> inputs() {
    return List.of(seed, step);
  }
}
