package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.KeyValue;
import dev.paceline.rdd.internal.io.Elements;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** An order of keys, and a direction. */
public record KeyOrder<K>(Comparator<? super K> keys, boolean ascending) implements Serializable {
  public int compare(K left, K right) {
    return ascending ? keys.compare(left, right) : keys.compare(right, left);
  }

  /** Returns the first {@code count} keys in this order, holding no more than twice as many. */
  public List<K> smallest(Iterator<K> input, int count) {
    final class Best implements Consumer<K> {
      final List<K> kept = new ArrayList<>();
      boolean trimmed;

      @Override
      public void accept(K key) {
        if (!trimmed || compare(key, kept.get(count - 1)) < 0) {
          kept.add(key);
          if (kept.size() >= 2L * count) {
            trim();
            trimmed = true;
          }
        }
      }

      void trim() {
        kept.sort(KeyOrder.this::compare);
        kept.subList(Math.min(count, kept.size()), kept.size()).clear();
      }
    }
    Best best = new Best();
    input.forEachRemaining(best);
    best.trim();
    return best.kept;
  }

  Comparator<KeyValue<?, ?>> ofPairs() {
    return (left, right) -> compare(Elements.cast(left.key()), Elements.cast(right.key()));
  }
}
