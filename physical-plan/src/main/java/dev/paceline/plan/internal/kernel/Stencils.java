package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.codegen.Shape;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.rdd.internal.memory.BoundedCache;
import java.util.List;
import java.util.Map;

/**
 * Finds a compiled kernel again by what it was written from. Writing its source only to look its
 * class up would take a short task longer than its rows do.
 */
final class Stencils {
  private static final long BYTES_PER_STENCIL = 2_000;

  private static final Literal ZERO = Literal.of(0);

  private record Key(
      Object template, List<Expression> expressions, Map<Integer, ColumnLayout> layouts) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and kernels only read it.
  private record Stencil(Shape shape, long[] numbers, Object[] types) {}

  private static final BoundedCache<Key, Stencil> KNOWN = BoundedCache.forJvm();

  private Stencils() {}

  /**
   * A template whose kernels are written only until they have been compiled.
   *
   * @param name equal for templates that write the same code
   * @param objects what its kernels work with, such as accumulators, in the order of their use. A
   *     kernel that needs any other object is written each time, unless it has nothing but types.
   */
  static <K extends Kernel> Specializer.Template<K> reusing(
      Class<K> kind, Object name, List<?> objects, Specializer.Template<K> template) {
    return new Specializer.Template<>() {
      @Override
      public KernelBuilder<K> write(
          List<Expression> expressions, Map<Integer, ColumnLayout> layouts) {
        return template.write(expressions, layouts);
      }

      @Override
      public TieredKernel<K> kernel(
          List<Expression> expressions, Map<Integer, ColumnLayout> layouts) {
        if (Tier.current() == Tier.INTERPRETED || hasLiteral(expressions)) {
          return write(expressions, layouts).build();
        }
        Key key = new Key(name, expressions, layouts);
        Stencil known = KNOWN.get(key);
        if (known != null) {
          return new TieredKernel<>(
              kind,
              known.shape(),
              known.numbers(),
              objects.isEmpty() ? known.types() : objects.toArray());
        }
        TieredKernel<K> kernel = write(expressions, layouts).build();
        List<?> types = objects.isEmpty() ? kernel.objectsOf(DataType.class) : List.of();
        if (kernel.shape().isCompiled() && kernel.worksWith(objects.isEmpty() ? types : objects)) {
          KNOWN.put(
              key,
              new Stencil(kernel.shape(), kernel.numbers(), types.toArray()),
              BYTES_PER_STENCIL);
        }
        return kernel;
      }
    };
  }

  /**
   * Literals seldom recur, and would only crowd out the kernels that do. Those of SUM and AVG
   * recur.
   */
  private static boolean hasLiteral(List<Expression> expressions) {
    for (Expression expression : expressions) {
      if (Expressions.contains(
          expression,
          node ->
              node instanceof Literal literal
                  && literal.value() != null
                  && !literal.equals(ZERO))) {
        return true;
      }
    }
    return false;
  }
}
