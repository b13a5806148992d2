package dev.paceline.server.internal.monitor;

import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Work of one kind: all that is running, and the newest of what has ended. Thread-safe. */
public final class History<R> {
  /** One piece of work. Its report no longer changes once it has ended. */
  interface Entry<R> {
    boolean hasEnded();

    R report();
  }

  /** Work that is known only by its report. */
  record Recorded<R>(R report) implements Entry<R> {
    @Override
    public boolean hasEnded() {
      return true;
    }
  }

  private final int capacity;
  private final Map<Long, Entry<R>> entries = new LinkedHashMap<>();

  History(int capacity) {
    this.capacity = capacity;
  }

  public List<R> newestFirst() {
    return Lists.reverse(entries()).stream().map(Entry::report).toList();
  }

  public Optional<R> find(long id) {
    return entry(id).map(Entry::report);
  }

  synchronized Optional<Entry<R>> entry(long id) {
    return Optional.ofNullable(entries.get(id));
  }

  synchronized void put(long id, Entry<R> entry) {
    entries.put(id, entry);
    Iterator<Entry<R>> oldestFirst = entries.values().iterator();
    while (entries.size() > capacity && oldestFirst.hasNext()) {
      if (oldestFirst.next().hasEnded()) {
        oldestFirst.remove();
      }
    }
  }

  /**
   * Has each ended entry make its last report, upon which it lets go of the engine's objects, and
   * drops the oldest of them until the rest weigh no more than a limit.
   */
  void compact(ToLongFunction<R> weigher, long maxWeight) {
    Set<Entry<R>> excess = Collections.newSetFromMap(new IdentityHashMap<>());
    long weight = 0;
    for (Entry<R> entry : Lists.reverse(entries())) {
      if (entry.hasEnded()) {
        if (weight > maxWeight) {
          excess.add(entry);
        } else {
          weight += weigher.applyAsLong(entry.report());
        }
      }
    }
    synchronized (this) {
      entries.values().removeIf(excess::contains);
    }
  }

  private synchronized List<Entry<R>> entries() {
    return List.copyOf(entries.values());
  }
}
