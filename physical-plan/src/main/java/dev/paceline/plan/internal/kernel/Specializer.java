package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.vector.Rows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one task's kernels for a list of expressions: one for each layout of their columns that has
 * come by. Chunks of one table mostly share a layout, so as a rule there are one or two.
 */
final class Specializer<K extends Kernel> {
  /** Writes a kind of kernel. */
  @FunctionalInterface
  interface Template<K extends Kernel> {
    KernelBuilder<K> write(List<Expression> expressions, Map<Integer, ColumnLayout> layouts);

    default TieredKernel<K> kernel(
        List<Expression> expressions, Map<Integer, ColumnLayout> layouts) {
      return write(expressions, layouts).build();
    }
  }

  private final List<Expression> expressions;
  private final Template<K> template;
  private final int[] columns;
  private final ColumnLayout[] currentLayouts;
  private final Map<Map<Integer, ColumnLayout>, TieredKernel<K>> kernels = new HashMap<>();
  private @Nullable TieredKernel<K> current;

  Specializer(List<Expression> expressions, Template<K> template) {
    this.expressions = expressions;
    this.template = template;
    BitSet used = new BitSet();
    expressions.forEach(expression -> used.or(Expressions.columns(expression)));
    columns = used.stream().toArray();
    currentLayouts = new ColumnLayout[columns.length];
  }

  K kernelFor(Rows rows) {
    if (current == null || !stillFits(rows)) {
      Map<Integer, ColumnLayout> layouts = ColumnLayout.of(rows, columns);
      current = kernels.computeIfAbsent(layouts, key -> template.kernel(expressions, key));
      Arrays.setAll(currentLayouts, i -> layouts.get(columns[i]));
    }
    return current.forRows(
        rows, columns.length == 0 ? 0 : rows.vector(columns[0]).column().length());
  }

  private boolean stillFits(Rows rows) {
    for (int i = 0; i < columns.length; i++) {
      if (!currentLayouts[i].describes(rows, columns[i])) {
        return false;
      }
    }
    return true;
  }
}
