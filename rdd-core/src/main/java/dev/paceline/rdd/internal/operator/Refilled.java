package dev.paceline.rdd.internal.operator;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;

/** An operator's results, which it makes some at a time if they are pulled, or else pushes. */
abstract class Refilled<R> implements Iterator<R> {
  private Iterator<R> ready = Collections.emptyIterator();

  /** Reads on until there are more results, and returns them. None means that it is done. */
  abstract Iterator<R> refill();

  /** Passes on the results of all the input that is left. */
  abstract void pushRest(Consumer<? super R> action);

  @Override
  public final boolean hasNext() {
    if (ready.hasNext()) {
      return true;
    }
    // The spent results may hold a whole table, which must not outlast the making of the next.
    ready = Collections.emptyIterator();
    ready = refill();
    return ready.hasNext();
  }

  @Override
  public final R next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.next();
  }

  @Override
  public final void forEachRemaining(Consumer<? super R> action) {
    ready.forEachRemaining(action);
    pushRest(action);
  }
}
