package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.task.TaskContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The lazy element-wise operations.
 *
 * <p>Each overrides {@code forEachRemaining}, so that a consumer that wants everything turns a
 * chain of them into one loop that pushes elements through, without a {@code hasNext} per step. An
 * exception from the user's function is blamed on the {@link Origin} given.
 */
public final class Iterators {

  private Iterators() {}

  public static <T, U> Iterator<U> map(Iterator<T> input, Function<T, U> function, Origin origin) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return input.hasNext();
      }

      @Override
      public U next() {
        return apply(input.next());
      }

      @Override
      public void forEachRemaining(Consumer<? super U> action) {
        input.forEachRemaining(element -> action.accept(apply(element)));
      }

      private U apply(T element) {
        try {
          return function.call(element);
        } catch (Throwable e) {
          throw origin.blame(e);
        }
      }
    };
  }

  public static <T> Iterator<T> filter(
      Iterator<T> input, Function<T, Boolean> predicate, Origin origin) {
    return new Iterator<>() {
      private @Nullable T found;
      private boolean ready;

      @Override
      public boolean hasNext() {
        while (!ready && input.hasNext()) {
          T element = input.next();
          found = element;
          ready = test(element);
        }
        return ready;
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        ready = false;
        return Elements.cast(found);
      }

      @Override
      public void forEachRemaining(Consumer<? super T> action) {
        if (ready) {
          action.accept(next());
        }
        input.forEachRemaining(
            element -> {
              if (test(element)) {
                action.accept(element);
              }
            });
      }

      private boolean test(T element) {
        try {
          return predicate.call(element);
        } catch (Throwable e) {
          throw origin.blame(e);
        }
      }
    };
  }

  public static <T, U> Iterator<U> flatMap(
      Iterator<T> input, Function<T, Iterator<U>> function, Origin origin) {
    Iterator<Iterator<U>> groups = map(input, function, origin);
    return new Iterator<>() {
      private Iterator<U> group = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!group.hasNext()) {
          if (!groups.hasNext()) {
            return false;
          }
          group = groups.next();
        }
        return true;
      }

      @Override
      public U next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return group.next();
      }

      @Override
      public void forEachRemaining(Consumer<? super U> action) {
        group.forEachRemaining(action);
        groups.forEachRemaining(next -> next.forEachRemaining(action));
      }
    };
  }

  /** Wraps an iterator of the user's, which may be endless: adds blame and cancellation. */
  public static <T> Iterator<T> guarded(Iterator<T> input, TaskContext task, Origin origin) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        task.checkCancelled();
        try {
          return input.hasNext();
        } catch (Throwable e) {
          throw origin.blame(e);
        }
      }

      @Override
      public T next() {
        try {
          return input.next();
        } catch (Throwable e) {
          throw origin.blame(e);
        }
      }

      @Override
      public void forEachRemaining(Consumer<? super T> action) {
        // The inherited loop would share its type profile with every iterator in the JVM.
        while (hasNext()) {
          action.accept(next());
        }
      }
    };
  }

  public static <T> Iterator<T> concat(Iterator<T> first, Iterator<T> second, Origin origin) {
    return flatMap(List.of(first, second).iterator(), part -> part, origin);
  }

  /** Returns {@code element} of each index below {@code count}, and then runs {@code onEnd}. */
  public static <T> Iterator<T> indexed(
      TaskContext task, int count, IntFunction<T> element, Runnable onEnd) {
    return new Iterator<>() {
      private int index;

      @Override
      public boolean hasNext() {
        task.checkCancelled();
        if (index == count) {
          index++;
          onEnd.run();
        }
        return index < count;
      }

      @Override
      public T next() {
        if (index >= count) {
          throw new NoSuchElementException();
        }
        return element.apply(index++);
      }

      @Override
      public void forEachRemaining(Consumer<? super T> action) {
        while (hasNext()) {
          action.accept(element.apply(index++));
        }
      }
    };
  }

  public static <T, U> U fold(Iterator<T> input, U zero, Function2<U, T, U> add, Origin origin) {
    final class Folder implements Consumer<T> {
      U total = zero;

      @Override
      public void accept(T element) {
        try {
          total = add.call(total, element);
        } catch (Exception e) {
          throw origin.blame(e);
        }
      }
    }
    Folder folder = new Folder();
    input.forEachRemaining(folder);
    return folder.total;
  }

  public static long count(Iterator<?> input) {
    long[] count = {0};
    input.forEachRemaining(element -> count[0]++);
    return count[0];
  }

  public static <T> List<T> toList(Iterator<T> input) {
    List<T> list = new ArrayList<>();
    input.forEachRemaining(list::add);
    return list;
  }
}
