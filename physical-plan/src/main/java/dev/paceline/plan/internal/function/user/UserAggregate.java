package dev.paceline.plan.internal.function.user;

import dev.paceline.columnar.internal.JavaValues;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A user's aggregate. One task gives a state all the rows of its group, so nothing is merged. */
@FunctionalInterface
public interface UserAggregate extends Serializable {
  /** The state for a group that has had no rows. */
  State start() throws Exception;

  /** Takes and gives the objects of {@link JavaValues}. */
  interface State {
    /** Called for each row that has no null argument. */
    void add(Object[] arguments) throws Exception;

    /** Takes out the oldest row as a window's frame moves on, or returns false if it cannot. */
    default boolean remove(Object[] arguments) throws Exception {
      return false;
    }

    @Nullable Object result() throws Exception;
  }
}
