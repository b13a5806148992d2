package dev.paceline.rdd;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An {@link Accumulator} of whole numbers. Overflow is an error. */
public final class LongAccumulator implements Serializable {
  private record Total(long sum, long count) implements Serializable {
    Total plus(Total other) {
      return new Total(Math.addExact(sum, other.sum), count + other.count);
    }
  }

  private final Accumulator<Total, Total> total;

  LongAccumulator(@Nullable String name) {
    total = new Accumulator<>(name, () -> new Total(0, 0), Total::plus, Total::plus);
  }

  /** Returns the name that it was made with, if any. */
  public Optional<String> name() {
    return total.name();
  }

  /** Adds a value, from a task or from the program. */
  public void add(long value) {
    total.add(new Total(value, 1));
  }

  /** Returns the sum. */
  public long value() {
    return sum();
  }

  /** Returns the sum so far. Tasks cannot read it, or the other figures. */
  public long sum() {
    return total.value().sum;
  }

  /** Returns how many values were added. */
  public long count() {
    return total.value().count;
  }

  /** Returns the mean of the values that were added, or NaN if there are none. */
  public double avg() {
    Total now = total.value();
    return (double) now.sum / (double) now.count;
  }

  /** Forgets all that was added. */
  public void reset() {
    total.reset();
  }

  @Override
  public String toString() {
    return total.toString();
  }
}
