package dev.paceline.rdd.internal.engine;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;

/**
 * A value built once from all elements of an RDD, by the first job that needs it, in a stage before
 * those of its readers.
 */
public final class LazyBroadcast<V> implements Serializable {
  final Node<V> node;

  LazyBroadcast(Node<V> node) {
    this.node = node;
  }

  /** Returns the value, which all tasks share and none may change. */
  public V value(TaskContext task) {
    return ((Task) task).valueOf(node);
  }
}
