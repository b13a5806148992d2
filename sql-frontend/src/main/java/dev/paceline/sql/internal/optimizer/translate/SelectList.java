package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.RelStack;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnnestRel;
import dev.paceline.sql.internal.rel.UnnestOperator;
import dev.paceline.sql.internal.validate.WindowOperator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Translates a projection, with its sub-queries, window functions and calls of unnest. */
final class SelectList implements RexTranslator.Host {
  private final RelTranslator rels;
  private final Table input;
  private final RelStack plan;
  private final Windows windows;

  /** The lists that are unnested side by side, each with the column for its items. */
  private final Map<ColumnRef, ColumnRef> items = new LinkedHashMap<>();

  private @Nullable ColumnRef position;

  SelectList(RelTranslator rels, Table input) {
    this.rels = rels;
    this.input = input;
    plan = new RelStack(input.rel(), rels.symbols());
    windows = new Windows(rels, plan);
  }

  Table translate(LogicalProject project) {
    List<Expression> values =
        Lists.map(project.getProjects(), new RexTranslator(rels, input.columns(), this)::value);
    windows.flush();
    flushItems();
    List<String> names = project.getRowType().getFieldNames();
    List<ColumnRef> columns = new ArrayList<>();
    for (Expression value : values) {
      columns.add(plan.column(value, names.get(columns.size())));
    }
    return new Table(plan.build(), columns);
  }

  @Override
  public void attach(ImmutableBitSet reads, UnaryOperator<Rel> join) {
    makeAvailable(reads);
    plan.extend(join);
  }

  @Override
  public Expression window(WindowOperator window, List<Expression> operands) {
    return windows.add(window, operands);
  }

  @Override
  public Expression unnest(UnnestOperator unnest, Expression list) {
    makeAvailable(ColumnSets.of(list));
    ColumnRef item =
        items.computeIfAbsent(
            plan.column(list, "list"), key -> rels.symbols().add("item", DataType.VARCHAR));
    if (position == null) {
      position = rels.symbols().add("position", DataType.BIGINT);
    }
    return unnest.equals(UnnestOperator.POSITION)
        ? position
        : ListType.value(item, unnest.typeFor(list.type()));
  }

  /** Lists wait for as long as they can, so that windows see the rows before they are repeated. */
  private void makeAvailable(ImmutableBitSet reads) {
    windows.flush();
    if (reads.intersects(ColumnSets.of(items.values()))) {
      flushItems();
    }
  }

  private void flushItems() {
    if (position != null) {
      List<ColumnRef> defined = Lists.concat(items.values(), List.of(position));
      plan.extend(rows -> new UnnestRel(rows, List.copyOf(items.keySet()), defined));
      items.clear();
      position = null;
    }
  }
}
