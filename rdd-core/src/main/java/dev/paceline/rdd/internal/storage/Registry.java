package dev.paceline.rdd.internal.storage;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Tracks holders of data without keeping them alive, and frees what the dead ones held. */
final class Registry<H> {
  private static final class Entry<H> extends WeakReference<H> {
    final Footprint footprint;

    Entry(H holder, Footprint footprint, ReferenceQueue<H> queue) {
      super(holder, queue);
      this.footprint = footprint;
    }
  }

  // Polled by whoever starts a job or needs memory, where a Cleaner would need a thread.
  private final ReferenceQueue<H> dead = new ReferenceQueue<>();
  private final Map<Footprint, Entry<H>> entries = new LinkedHashMap<>();

  synchronized void add(H holder, Footprint footprint) {
    entries.computeIfAbsent(footprint, key -> new Entry<>(holder, key, dead));
  }

  synchronized void remove(Footprint footprint) {
    entries.remove(footprint);
  }

  /** Returns the holders that are still reachable, oldest first. */
  synchronized List<H> alive() {
    return entries.values().stream().map(Entry::get).filter(Objects::nonNull).toList();
  }

  /** Frees what unreachable holders held, and returns whether there were any. */
  boolean sweep() {
    boolean found = false;
    while (dead.poll() instanceof Entry<?> entry) {
      remove(entry.footprint);
      entry.footprint.freeAll();
      found = true;
    }
    return found;
  }

  synchronized void freeAll() {
    entries.keySet().forEach(Footprint::freeAll);
    entries.clear();
  }
}
