package dev.paceline.rdd.task;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;

/**
 * Data from outside, cut into splits that become one partition each.
 *
 * @param <S> describes a split, such as a file and a byte range
 * @param <T> the elements
 */
public interface Source<S extends Serializable, T> extends Serializable {
  /** Lists the splits. Called once, outside any task, when the partitions are first needed. */
  List<S> splits() throws Exception;

  /**
   * Opens a split. Called inside tasks, from several threads at once, and again for the same split
   * whenever it is recomputed, so it must give the same elements each time. Register whatever needs
   * closing with {@link TaskContext#addTaskCompletionListener}: the iterator may be abandoned.
   */
  Iterator<T> read(TaskContext task, S split) throws Exception;

  /** Names the hosts on which the split is cheapest to read. */
  default List<String> preferredLocations(S split) {
    return List.of();
  }
}
