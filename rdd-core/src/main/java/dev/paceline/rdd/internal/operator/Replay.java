package dev.paceline.rdd.internal.operator;

import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.internal.memory.Reservation;
import dev.paceline.rdd.internal.memory.SizeSampler;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Lets a partition be read many times: from memory if it fits, else from a spill file. */
public final class Replay {
  private Replay() {}

  public static <T> Iterable<T> of(Iterator<T> input, Task task, Origin origin) {
    Reservation reservation = task.newReservation();
    SizeSampler sizes = new SizeSampler();
    List<T> held = new ArrayList<>();
    long bytes = 0;
    while (input.hasNext()) {
      T element = input.next();
      held.add(element);
      bytes += sizes.sizeOf(element);
      if (!reservation.allows(bytes)) {
        Run run =
            Run.of(task, origin.operation(), Iterators.concat(held.iterator(), input, origin));
        reservation.close();
        return run::read;
      }
    }
    return () -> Iterators.guarded(held.iterator(), task, origin);
  }
}
