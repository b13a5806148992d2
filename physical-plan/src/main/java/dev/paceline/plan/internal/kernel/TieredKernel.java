package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.codegen.ClassBuilder;
import dev.paceline.plan.internal.codegen.Shape;
import dev.paceline.plan.internal.vector.Rows;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One task's kernel, which is interpreted until its shape, in all tasks and queries together, has
 * cost about as much as compiling it would. So a small query never waits for the compiler.
 */
final class TieredKernel<K extends Kernel> {
  /** A row takes a young JVM about 0.4 microseconds to interpret, and a class 0.4 ms to compile. */
  static final int ROWS_THAT_PAY_FOR_COMPILING = 1_000;

  /** What a call costs before its first row, in rows. */
  private static final int ROWS_PER_CALL = 4;

  /** A row of a long column counts for many, as it foretells many more. */
  private static final int WEIGHT_IN_LONG_COLUMN = 16;

  private static final int ROWS_THAT_PAY_FOR_REHEARSING = 20_000;

  /** HotSpot looks at a method's count at every 128th call. */
  private static final int REHEARSALS = 256;

  private final Class<K> kind;
  private final long[] numbers;
  private final Object[] objects;
  private final Shape shape;
  private final Tier tier = Tier.current();
  private K kernel;

  /** What is being interpreted, or null once the kernel is compiled. */
  private @Nullable ClassBuilder code;

  TieredKernel(Class<K> kind, ClassBuilder code, long[] numbers, Object[] objects) {
    this.kind = kind;
    this.numbers = numbers;
    this.objects = objects;
    this.code = code;
    shape = Shape.of(code.source());
    code.setInherited(Kernel.NUMBERS, numbers);
    code.setInherited(Kernel.OBJECTS, objects);
    kernel = Kernel.interpreting(kind, code);
  }

  /** A kernel of a shape that has been compiled. */
  TieredKernel(Class<K> kind, Shape shape, long[] numbers, Object[] objects) {
    this.kind = kind;
    this.numbers = numbers;
    this.objects = objects;
    this.shape = shape;
    kernel = instantiate();
  }

  Shape shape() {
    return shape;
  }

  long[] numbers() {
    return numbers;
  }

  List<?> objectsOf(Class<?> type) {
    return Stream.of(objects).filter(type::isInstance).toList();
  }

  /** Whether these very objects are all that it has. */
  boolean worksWith(List<?> given) {
    return given.size() == objects.length
        && IntStream.range(0, objects.length).allMatch(i -> objects[i] == given.get(i));
  }

  private K instantiate() {
    K instance = kind.cast(shape.instantiate());
    instance.numbers = numbers;
    instance.objects = objects;
    return instance;
  }

  /**
   * The kernel to run for some rows.
   *
   * @param drawnFrom the length of the column that they are a part of
   */
  K forRows(Rows rows, int drawnFrom) {
    if (code != null && shouldCompile(rows.count(), drawnFrom)) {
      boolean isNew = !shape.isCompiled();
      shape.compile(code);
      kernel = instantiate();
      code = null;
      if (isNew && drawnFrom >= ROWS_THAT_PAY_FOR_REHEARSING) {
        rehearse(rows.head(0));
      }
    }
    return kernel;
  }

  /**
   * HotSpot compiles a method after 200 calls, but a loop only after 60,000 turns. Calls without
   * rows spare a new class most of those turns in the JVM's interpreter.
   */
  private void rehearse(Rows none) {
    for (int call = 0; call < REHEARSALS; call++) {
      kernel.rehearse(none);
    }
  }

  private boolean shouldCompile(int rows, int drawnFrom) {
    int weight = drawnFrom >= ROWS_THAT_PAY_FOR_COMPILING ? WEIGHT_IN_LONG_COLUMN : 1;
    return switch (tier) {
      case INTERPRETED -> false;
      case COMPILED -> true;
      case ADAPTIVE ->
          shape.isCompiled()
              || shape.addWork((long) weight * (rows + ROWS_PER_CALL))
                  >= ROWS_THAT_PAY_FOR_COMPILING;
    };
  }
}
