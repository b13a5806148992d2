package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.Function2;
import dev.paceline.rdd.internal.io.Codecs;
import java.io.Serializable;

/**
 * How the values of a key fold into one combiner.
 *
 * @param keepsValues whether a combiner holds on to all its values, so that its size is known
 *     without measuring it
 */
public record Aggregator<V, C>(
    Function<V, C> create,
    Function2<C, V, C> mergeValue,
    Function2<C, C, C> mergeCombiners,
    boolean keepsValues) {

  /** Makes a task's aggregator, which may need the task's means to copy values. */
  @FunctionalInterface
  public interface Factory<V, C> extends Serializable {
    Aggregator<V, C> create(Codecs codecs);
  }

  /** Returns the aggregator whose input is this one's output. */
  public Aggregator<C, C> ofCombiners() {
    return new Aggregator<>(combiner -> combiner, mergeCombiners, mergeCombiners, keepsValues);
  }
}
