package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.internal.io.Elements;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Additions to accumulators, held back until the work that made them is known to count. */
public final class Updates {
  /** A total that is built from partial totals of type {@code P}. */
  public interface Target<P> {
    /** Names the total, and is the same in its copies in other processes. */
    long id();

    P newPartial();

    /** Adds a partial total. Called from any thread. */
    void merge(P partial);
  }

  private @Nullable IdentityHashMap<Target<?>, Object> partials;

  public <P> P partialOf(Target<P> target) {
    if (partials == null) {
      partials = new IdentityHashMap<>(4);
    }
    return Elements.cast(partials.computeIfAbsent(target, Target::newPartial));
  }

  /** Returns the partial totals by the ids of their targets, for another process to add. */
  public List<Map.Entry<Long, Object>> byTarget() {
    List<Map.Entry<Long, Object>> entries = new ArrayList<>();
    if (partials != null) {
      partials.forEach((target, partial) -> entries.add(Map.entry(target.id(), partial)));
    }
    return entries;
  }

  /** Adds what was held back to its targets. */
  public void commit() {
    if (partials != null) {
      partials.forEach((target, partial) -> target.merge(Elements.cast(partial)));
      partials = null;
    }
  }
}
