package dev.paceline.formats.internal.cache;

import dev.paceline.rdd.internal.remote.ExecutorMemory;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Stands for a {@link ColumnMemory.Area} on its way to an executor, where it becomes that table's
 * share of the executor's own memory. Columns stay there from task to task until they are the least
 * recently used. An executor serves one driver, so the driver's ids are enough.
 */
record RemoteArea(long id) implements Serializable {
  /** Is not made in a process that only sends areas. */
  private static final class Here {
    static final ColumnMemory MEMORY = new ColumnMemory(ExecutorMemory.budget());
    static final Map<Long, ColumnMemory.Area> AREAS = new ConcurrentHashMap<>();
  }

  private Object readResolve() {
    return Here.AREAS.computeIfAbsent(id, unused -> Here.MEMORY.newArea());
  }
}
