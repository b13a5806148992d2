package dev.paceline.plan.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Column;
import dev.paceline.plan.internal.codegen.ClassBuilder;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;

/**
 * A generated loop over {@link Rows}. Its code depends only on the shape of its expressions and on
 * the encodings of their columns; literals, column indexes and working space are in two arrays, so
 * one class serves many queries. An instance belongs to one task.
 */
public abstract class Kernel {
  static final String NUMBERS = "numbers";
  static final String OBJECTS = "objects";

  protected long[] numbers = {};
  protected Object[] objects = {};

  /** Runs the loop and drops its result. */
  abstract void rehearse(Rows none);

  /** A kernel that interprets the code of its class. */
  static <K extends Kernel> K interpreting(Class<K> kind, ClassBuilder code) {
    if (kind == Selecting.class) {
      return kind.cast(
          new Selecting() {
            @Override
            public int select(Rows rows, int[] positions) {
              return (Integer) requireNonNull(code.interpret(rows, positions));
            }
          });
    } else if (kind == Projecting.class) {
      return kind.cast(
          new Projecting() {
            @Override
            public Column project(Rows rows, TextLimit limit) {
              return (Column) requireNonNull(code.interpret(rows, limit));
            }
          });
    }
    return kind.cast(
        new Accumulating() {
          @Override
          public void accumulate(Rows rows) {
            code.interpret(rows);
          }
        });
  }

  /** Tests a condition. */
  public abstract static class Selecting extends Kernel implements RowSelector {
    @Override
    final void rehearse(Rows none) {
      select(none, new int[1]);
    }
  }

  /** Computes a column. */
  public abstract static class Projecting extends Kernel {
    public abstract Column project(Rows rows, TextLimit limit);

    @Override
    final void rehearse(Rows none) {
      project(none, TextLimit.NONE);
    }
  }

  /** Feeds accumulators. */
  public abstract static class Accumulating extends Kernel {
    public abstract void accumulate(Rows rows);

    @Override
    final void rehearse(Rows none) {
      accumulate(none);
    }
  }
}
