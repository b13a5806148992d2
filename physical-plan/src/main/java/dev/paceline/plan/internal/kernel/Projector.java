package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.plan.internal.vector.Selection;
import dev.paceline.plan.internal.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Computes an expression for each row. It belongs to one task. */
public final class Projector {
  private static final Selection FIRST_ROW_REPEATED = Selection.of(new int[Rows.MAX_COUNT]);

  private static final Specializer.Template<Kernel.Projecting> PROJECTING =
      Stencils.reusing(Kernel.Projecting.class, "project", List.of(), Templates::projecting);

  private final Function<Rows, Vector> evaluation;

  public Projector(Expression expression) {
    this(expression, TextLimit.NONE);
  }

  private Projector(Expression expression, TextLimit limit) {
    if (expression instanceof ColumnRef column) {
      evaluation = rows -> rows.vector(column.index());
    } else if (expression instanceof Literal literal) {
      ColumnBuilder value = ColumnBuilder.of(literal.type(), 1);
      JavaValues.append(value, literal.type(), literal.value());
      Vector constant =
          new Vector(DictionaryResult.asDictionary(value.build()), FIRST_ROW_REPEATED);
      evaluation = rows -> constant;
    } else {
      Compiled<Kernel.Projecting> compiled = new Compiled<>(List.of(expression), PROJECTING);
      evaluation = rows -> run(compiled, rows, limit);
    }
  }

  /** Computes each expression for all rows at once. A pipeline takes a {@link Projection}. */
  public static UnaryOperator<Rows> ofAll(List<Expression> expressions) {
    return ofAll(expressions, TextLimit.NONE);
  }

  static UnaryOperator<Rows> ofAll(List<Expression> expressions, TextLimit limit) {
    Projector[] projectors = new Projector[expressions.size()];
    Arrays.setAll(projectors, i -> new Projector(expressions.get(i), limit));
    return rows -> {
      Vector[] vectors = new Vector[projectors.length];
      for (int i = 0; i < vectors.length; i++) {
        vectors[i] = projectors[i].evaluate(rows);
      }
      return new Rows(vectors, rows.count());
    };
  }

  /** The values for at most {@link Rows#MAX_COUNT} rows, good until the next call. */
  public Vector evaluate(Rows rows) {
    return evaluation.apply(rows);
  }

  private static Vector run(Compiled<Kernel.Projecting> compiled, Rows rows, TextLimit limit) {
    Rows prepared = compiled.prepare(rows);
    return compiled.expressions().get(0) instanceof ColumnRef whole
        ? prepared.vector(whole.index())
        : Vector.of(compiled.kernelFor(prepared).project(prepared, limit));
  }
}
