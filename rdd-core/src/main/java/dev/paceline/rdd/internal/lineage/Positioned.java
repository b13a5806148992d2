package dev.paceline.rdd.internal.lineage;

import java.util.List;

/**
 * A split that covers a stretch of a table. A cluster deals each table out among its executors in
 * order, and prefers the same one for the same stretch, so that what a task has parsed or loaded is
 * there for the next.
 */
public interface Positioned {
  /** Returns where the middle of the split lies in its table, from 0 to 1. */
  double position();

  /**
   * Returns the hosts that store its bytes, which come before the position where any has an
   * executor.
   */
  default List<String> hosts() {
    return List.of();
  }
}
