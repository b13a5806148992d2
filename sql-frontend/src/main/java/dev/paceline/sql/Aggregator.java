package dev.paceline.sql;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The state of a user's aggregate function for one group. One thread gives it all the group's
 * values that are not null, so states are never merged. What a method throws fails the query.
 *
 * @param <A> the class of the values
 * @param <R> the class of the result
 */
public interface Aggregator<A, R> {
  /** Makes the state for a group that has had no value yet; a constructor reference, as a rule. */
  @FunctionalInterface
  interface Factory<A, R> extends Serializable {
    /** A new state each time. Many threads call it at once. */
    Aggregator<A, R> create() throws Exception;
  }

  /** Takes in the next value, which is never null. */
  void add(A value) throws Exception;

  /**
   * Takes out the oldest value, when a window's frame has moved past it. If it returns false, as it
   * does unless overridden, a new state gets the whole frame.
   */
  default boolean remove(A value) throws Exception {
    return false;
  }

  /**
   * The result so far, or null for NULL. Over a window it is called for each row, and more values
   * may follow.
   */
  @Nullable R result() throws Exception;
}
