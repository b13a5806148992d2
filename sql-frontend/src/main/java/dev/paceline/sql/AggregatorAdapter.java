package dev.paceline.sql;

import dev.paceline.plan.internal.function.user.UserAggregate;
import org.jspecify.annotations.Nullable;

/** An {@link Aggregator} in the form that the function registry takes. */
record AggregatorAdapter<A, R>(Class<A> argument, Aggregator.Factory<A, R> factory)
    implements UserAggregate {
  @Override
  public UserAggregate.State start() throws Exception {
    Aggregator<A, R> state = factory.create();
    return new UserAggregate.State() {
      @Override
      public void add(Object[] arguments) throws Exception {
        state.add(argument.cast(arguments[0]));
      }

      @Override
      public boolean remove(Object[] arguments) throws Exception {
        return state.remove(argument.cast(arguments[0]));
      }

      @Override
      public @Nullable Object result() throws Exception {
        return state.result();
      }
    };
  }
}
