package dev.paceline.plan.internal.codegen;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.memory.BoundedCache;
import java.lang.reflect.Constructor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The source of a generated class, shared by all who generate it, and its class once compiled. The
 * most recently used shapes are kept, so that later queries find their code already optimised by
 * the JIT compiler. Thread-safe.
 */
public final class Shape {
  /** A class's loader, metadata and machine code, most of which is outside the heap. */
  private static final int CLASS_BYTES = 8 << 10;

  private static final int SHAPE_BYTES = 256;

  private static final BoundedCache<String, Shape> COMPILED = BoundedCache.forJvm();

  /** Apart from the others, so that a flood of one-off shapes drives out no class. */
  private static final BoundedCache<String, Shape> INTERPRETED = BoundedCache.forJvm();

  private final String source;
  private final AtomicLong work = new AtomicLong();
  private volatile @Nullable Constructor<?> constructor;

  private Shape(String source) {
    this.source = source;
  }

  public static synchronized Shape of(String source) {
    Shape compiled = COMPILED.get(source);
    Shape shape = compiled != null ? compiled : INTERPRETED.get(source);
    if (shape == null) {
      shape = new Shape(source);
      INTERPRETED.put(source, shape, SHAPE_BYTES + (long) source.length());
    }
    return shape;
  }

  public boolean isCompiled() {
    return constructor != null;
  }

  /** Counts work that was interpreted, in any unit, and returns the total. */
  public long addWork(long amount) {
    return work.addAndGet(amount);
  }

  /**
   * Compiles the class from code that has this source. Tasks of one stage want the same class at
   * the same moment: one compiles, and the rest wait.
   */
  public synchronized void compile(ClassBuilder code) {
    if (constructor == null) {
      try {
        constructor = ClassCompiler.load(code).getConstructor();
      } catch (NoSuchMethodException | VerifyError e) {
        throw new IllegalStateException("Cannot compile generated code:\n" + source, e);
      }
      promote(this);
    }
  }

  /** A new instance of the class, which must have been compiled. */
  public Object instantiate() {
    try {
      return requireNonNull(constructor).newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot load generated code:\n" + source, e);
    }
  }

  private static synchronized void promote(Shape shape) {
    INTERPRETED.remove(shape.source);
    COMPILED.put(shape.source, shape, CLASS_BYTES + (long) shape.source.length());
  }
}
