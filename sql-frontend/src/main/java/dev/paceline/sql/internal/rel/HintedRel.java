package dev.paceline.sql.internal.rel;

import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;

/** An item of a FROM clause that a join hint names. */
public final class HintedRel extends SingleRel {
  /** How the item is to be joined. */
  public enum Hint {
    BROADCAST,
    SHUFFLE_HASH
  }

  private final Hint hint;

  public HintedRel(RelNode input, Hint hint) {
    super(input.getCluster(), input.getTraitSet(), input);
    this.hint = hint;
  }

  public Hint hint() {
    return hint;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new HintedRel(sole(inputs), hint);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("hint", hint);
  }
}
