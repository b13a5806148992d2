package dev.paceline.plan.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some expressions as one task runs them.
 *
 * <p>Each part that reads a single text column is evaluated for each entry of that column's
 * dictionary, where it has one, and reaches the kernel as an extra column. So a LIKE or a CASE over
 * station names costs a row no more than an array lookup.
 */
final class Compiled<K extends Kernel> {
  /** The expressions as rewritten for one set of columns that have dictionaries. */
  private record Variant<K extends Kernel>(
      List<DictionaryResult> parts, List<Expression> expressions, Specializer<K> kernels) {}

  private final List<Expression> expressions;
  private final Specializer.Template<K> template;
  private final Map<BitSet, Variant<K>> variants = new HashMap<>();
  private final BitSet textColumns = new BitSet();
  private final BitSet coded = new BitSet();
  private @Nullable Variant<K> current;

  Compiled(List<Expression> expressions, Specializer.Template<K> template) {
    this.expressions = expressions;
    this.template = template;
    for (Expression expression : expressions) {
      Expressions.visit(
          expression,
          node -> {
            if (node instanceof ColumnRef column
                && column.type().storage() == DataType.Storage.TEXT) {
              textColumns.set(column.index());
            }
          });
    }
  }

  /**
   * The rows with the extra columns that {@link #expressions} and {@link #kernelFor} now expect.
   */
  Rows prepare(Rows rows) {
    boolean changed = false;
    for (int column = textColumns.nextSetBit(0);
        column >= 0;
        column = textColumns.nextSetBit(column + 1)) {
      if (rows.vector(column).hasSmallDictionary() != coded.get(column)) {
        coded.flip(column);
        changed = true;
      }
    }
    if (current == null || changed) {
      current = variants.computeIfAbsent((BitSet) coded.clone(), key -> rewrite(rows.width()));
    }
    List<DictionaryResult> parts = current.parts();
    if (parts.isEmpty()) {
      return rows;
    }
    try {
      Vector[] extra = new Vector[parts.size()];
      Arrays.setAll(extra, i -> parts.get(i).evaluate(rows));
      return rows.with(extra);
    } catch (QueryException | TextBuilder.Full onSomeEntry) {
      // The entry may belong only to rows that were filtered out, and rows can be taken a few at a
      // time. So let the rows decide.
      textColumns.clear();
      coded.clear();
      current = null;
      return prepare(rows);
    }
  }

  List<Expression> expressions() {
    return requireNonNull(current).expressions();
  }

  K kernelFor(Rows prepared) {
    return requireNonNull(current).kernels().kernelFor(prepared);
  }

  private Variant<K> rewrite(int width) {
    Map<Expression, ColumnRef> hoisted = new LinkedHashMap<>();
    List<Expression> rewritten = new ArrayList<>();
    for (Expression expression : expressions) {
      rewritten.add(coded.isEmpty() ? expression : hoist(expression, width, hoisted));
    }
    List<DictionaryResult> parts = new ArrayList<>();
    hoisted
        .keySet()
        .forEach(
            part -> parts.add(new DictionaryResult(part, Expressions.columns(part).nextSetBit(0))));
    return new Variant<>(parts, rewritten, new Specializer<>(rewritten, template));
  }

  private Expression hoist(Expression expression, int width, Map<Expression, ColumnRef> hoisted) {
    BitSet columns = Expressions.columns(expression);
    if (expression instanceof ColumnRef || !columns.intersects(coded)) {
      return expression;
    }
    if (columns.cardinality() == 1 && Expressions.isDeterministic(expression)) {
      return hoisted.computeIfAbsent(
          expression, part -> new ColumnRef(width + hoisted.size(), part.type(), true));
    }
    List<Expression> operands = new ArrayList<>();
    for (Expression operand : expression.operands()) {
      operands.add(hoist(operand, width, hoisted));
    }
    return expression.withOperands(operands);
  }
}
