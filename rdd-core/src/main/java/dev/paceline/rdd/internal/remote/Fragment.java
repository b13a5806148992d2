package dev.paceline.rdd.internal.remote;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.task.Source;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a lineage that one task runs between stored data, in a form that can travel. It is
 * flat, so a long chain of steps does not overflow the serializer's stack.
 *
 * @param operations each after those that it reads; the last gives the output
 */
public record Fragment(List<Operation> operations) implements Serializable {
  /** One step. Others refer to it by its index. */
  public sealed interface Operation extends Serializable {}

  record Read<S extends Serializable>(Origin origin, Source<S, ?> source) implements Operation {
    Iterator<?> open(Task task, @Nullable Object split) throws Exception {
      return Iterators.guarded(source.read(task, Elements.<S>cast(split)), task, origin);
    }
  }

  record Zip(Origin origin, List<Integer> parents, Step.Zip.Body<?> body) implements Operation {}

  record Concat(Origin origin) implements Operation {}

  /** A shuffle or a persisted RDD, which the backend reads. */
  record Input(int index) implements Operation {}

  /** One partition of one operation. */
  record Piece(int operation, int partition) implements Serializable {}

  /**
   * What differs between the tasks of a fragment.
   *
   * @param splits of the sources that the task reads
   * @param pieces of the concatenations that it reads
   */
  public record Assignment(int partition, Map<Piece, Object> splits, Map<Piece, List<Piece>> pieces)
      implements Serializable {}

  /** Opens a partition of one of the {@linkplain Cut#inputs inputs}. */
  @FunctionalInterface
  public interface Inputs {
    Iterator<?> open(int input, int partition);
  }

  public Iterator<?> open(Task task, Assignment assignment, Inputs inputs) {
    return open(new Piece(operations.size() - 1, assignment.partition), task, assignment, inputs);
  }

  private Iterator<Object> open(Piece piece, Task task, Assignment assignment, Inputs inputs) {
    Operation operation = operations.get(piece.operation);
    if (operation instanceof Zip zip) {
      List<Iterator<?>> opened = new ArrayList<>();
      for (int parent : zip.parents) {
        opened.add(open(new Piece(parent, piece.partition), task, assignment, inputs));
      }
      try {
        return Elements.cast(zip.body.apply(task, piece.partition, opened));
      } catch (Exception e) {
        throw zip.origin.blame(e);
      }
    } else if (operation instanceof Read<?> read) {
      try {
        return Elements.cast(read.open(task, assignment.splits.get(piece)));
      } catch (Exception e) {
        throw read.origin.blame(e);
      }
    } else if (operation instanceof Concat concat) {
      return Iterators.flatMap(
          requireNonNull(assignment.pieces.get(piece)).iterator(),
          part -> open(part, task, assignment, inputs),
          concat.origin);
    }
    return Elements.cast(inputs.open(((Input) operation).index, piece.partition));
  }
}
