package dev.paceline.sql.internal.optimizer.algebra;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** List operations that rewrites need at every step. */
public final class Lists {
  private Lists() {}

  public static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  public static <T, U extends @Nullable Object> List<U> map(
      Collection<T> items, Function<? super T, ? extends U> mapping) {
    List<U> mapped = new ArrayList<>(items.size());
    for (T item : items) {
      mapped.add(mapping.apply(item));
    }
    return mapped;
  }

  public static <T> List<T> filter(Collection<T> items, Predicate<? super T> test) {
    List<T> kept = new ArrayList<>(items);
    kept.removeIf(test.negate());
    return kept;
  }

  /** Removes the items that pass the test from a list, and returns them. */
  public static <T> List<T> extract(List<T> items, Predicate<? super T> test) {
    List<T> taken = new ArrayList<>();
    items.removeIf(item -> test.test(item) && taken.add(item));
    return taken;
  }

  public static <T> List<T> distinct(Collection<? extends T> items) {
    return new ArrayList<>(new LinkedHashSet<>(items));
  }

  public static <T> List<T> select(List<T> items, List<Integer> positions) {
    return map(positions, items::get);
  }
}
