package dev.paceline.plan.internal.window;

import dev.paceline.columnar.internal.Column;

/** One window call over {@link Pages}. It sees each as it is written, and then gives its values. */
@FunctionalInterface
interface PagedCall {
  default void note(Block page) {}

  /** The value for each row of a page. Pages are asked for in order. */
  Column values(int page);
}
