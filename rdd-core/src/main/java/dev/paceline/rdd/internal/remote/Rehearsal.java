package dev.paceline.rdd.internal.remote;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Updates;
import dev.paceline.rdd.internal.tools.ClosureCheck;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Makes a local run serialize what a cluster would: closures, splits, and the elements that pass
 * from step to step. Ordinary tests use it, so that a change which only a cluster would trip over
 * fails without one.
 */
public final class Rehearsal {
  /** Stands for an object that tasks reach through their backend, rather than by a copy. */
  private record Kept(int index) implements Serializable {}

  private final Wire wire;

  public Rehearsal(Wire wire) {
    this.wire = wire;
  }

  /** Returns a step that runs on copies, made when it first runs. */
  public <T> Step<T> of(Step<T> step, Origin origin) {
    if (step instanceof Step.Zip<T> zip) {
      Supplier<Step.Zip.Body<T>> body = once(() -> copy(zip.body(), origin));
      return new Step.Zip<>(
          zip.parents(),
          zip.broadcasts(),
          (task, partition, inputs) -> copies(body.get().apply(task, partition, inputs), origin));
    } else if (step instanceof Step.Read<?, T> read) {
      return new Step.Read<>(copying(read.source(), origin));
    }
    step.closures().forEach(closure -> copy(closure, origin));
    return step;
  }

  private <S extends Serializable, T> Source<S, T> copying(Source<S, T> source, Origin origin) {
    return new Source<>() {
      @Override
      public List<S> splits() throws Exception {
        return source.splits();
      }

      @Override
      public Iterator<T> read(TaskContext task, S split) throws Exception {
        return copies(copy(source, origin).read(task, copy(split, origin)), origin);
      }
    };
  }

  private <T> Iterator<T> copies(Iterator<T> elements, Origin origin) {
    return Iterators.map(elements, element -> copy(element, origin), origin);
  }

  private <T> T copy(T value, Origin origin) {
    List<Object> kept = new ArrayList<>();
    UnaryOperator<Object> keep =
        object -> {
          if (object instanceof Node<?> || object instanceof Updates.Target<?>) {
            kept.add(object);
            return new Kept(kept.size() - 1);
          }
          return object;
        };
    byte[] bytes = ClosureCheck.require(new Object[] {value}, origin, wire, keep);
    Object copied =
        wire.read(bytes, object -> object instanceof Kept place ? kept.get(place.index) : object);
    return Elements.cast(Elements.<Object[]>cast(copied)[0]);
  }

  private static <T> Supplier<T> once(Supplier<T> make) {
    AtomicReference<T> made = new AtomicReference<>();
    return () -> made.updateAndGet(known -> known != null ? known : make.get());
  }
}
