package dev.paceline.sql.internal.rel;

import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;

/**
 * One use of a common table expression that reads nothing of the query around it. All uses have the
 * same instance as their {@link #query}, which is not an input, so that walks of a plan stay
 * linear.
 */
public final class SharedQuery extends AbstractRelNode {
  private final String name;
  private final RelNode query;

  public SharedQuery(String name, RelNode query) {
    super(query.getCluster(), query.getTraitSet());
    this.name = name;
    this.query = query;
  }

  public String name() {
    return name;
  }

  public RelNode query() {
    return query;
  }

  @Override
  protected RelDataType deriveRowType() {
    return query.getRowType();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("name", name).item("query", query.getId());
  }
}
