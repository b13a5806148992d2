package dev.paceline.rdd.internal.remote;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Positioned;
import dev.paceline.rdd.internal.lineage.Step;
import dev.paceline.rdd.internal.lineage.Storage;
import dev.paceline.rdd.internal.remote.Fragment.Assignment;
import dev.paceline.rdd.internal.remote.Fragment.Piece;
import dev.paceline.rdd.internal.tools.ClosureCheck;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A {@link Fragment} as the driver sees it, with the nodes that it was cut from. */
public final class Cut {
  /**
   * Stored data that the fragment reads.
   *
   * @param storage that of the node's persisted partitions, or null to read the step's shuffle
   */
  public record Input(Node<?> node, Step<?> step, @Nullable Storage storage) {}

  /**
   * What one task is to do and needs.
   *
   * @param inputPartitions for each input, the partitions that the task reads
   * @param hosts those that its sources prefer
   * @param position that of its first {@link Positioned} split
   */
  public record Share(
      Assignment assignment,
      List<List<Integer>> inputPartitions,
      List<String> hosts,
      OptionalDouble position) {}

  private final List<Node<?>> nodes = new ArrayList<>();
  private final List<Step<?>> steps = new ArrayList<>();
  private final Map<Node<?>, Integer> indexes = new HashMap<>();
  private final List<Fragment.Operation> operations = new ArrayList<>();
  private final List<Input> inputs = new ArrayList<>();
  private final Set<Node<?>> broadcasts = new LinkedHashSet<>();

  private Cut(Node<?> last, boolean fillsStorage) {
    record Visit(Node<?> node, Step<?> step, @Nullable Storage storage, Iterator<Node<?>> parents) {
      static Visit of(Node<?> node, @Nullable Storage storage) {
        Step<?> step = node.step();
        List<Node<?>> parents = storage != null || step.cutsStage() ? List.of() : step.parents();
        return new Visit(node, step, storage, parents.iterator());
      }
    }
    Deque<Visit> path = new ArrayDeque<>();
    path.push(Visit.of(last, fillsStorage ? null : last.storage()));
    for (Visit visit = path.peek(); visit != null; visit = path.peek()) {
      if (!visit.parents.hasNext()) {
        path.pop();
        add(visit.node, visit.step, visit.storage);
        continue;
      }
      Node<?> parent = visit.parents.next();
      if (!indexes.containsKey(parent)) {
        path.push(Visit.of(parent, parent.storage()));
      }
    }
  }

  /** Cuts what gives the elements of a node, from its storage if it is persisted. */
  public static Cut reading(Node<?> node) {
    return new Cut(node, false);
  }

  /** Cuts what computes the elements that a persisted node stores. */
  public static Cut computing(Node<?> node) {
    return new Cut(node, true);
  }

  private void add(Node<?> node, Step<?> step, @Nullable Storage storage) {
    indexes.put(node, nodes.size());
    nodes.add(node);
    steps.add(step);
    if (storage != null || step.cutsStage()) {
      operations.add(new Fragment.Input(inputs.size()));
      inputs.add(new Input(node, step, storage));
    } else if (step instanceof Step.Zip<?> zip) {
      List<Integer> parents = zip.parents().stream().map(this::indexOf).toList();
      operations.add(new Fragment.Zip(node.origin(), parents, zip.body()));
      broadcasts.addAll(zip.broadcasts());
    } else if (step instanceof Step.Read<?, ?> read) {
      operations.add(new Fragment.Read<>(node.origin(), read.source()));
    } else {
      operations.add(new Fragment.Concat(node.origin()));
    }
  }

  private int indexOf(Node<?> node) {
    return requireNonNull(indexes.get(node));
  }

  public Fragment fragment() {
    return new Fragment(operations);
  }

  /** Returns the nodes, each after those that it reads. */
  public List<Node<?>> nodes() {
    return nodes;
  }

  public List<Input> inputs() {
    return inputs;
  }

  public Set<Node<?>> broadcasts() {
    return broadcasts;
  }

  /** Throws, naming the step and the field, if a step's own closure cannot be serialized. */
  public void checkClosures(Wire wire) {
    for (int i = 0; i < nodes.size(); i++) {
      if (!(operations.get(i) instanceof Fragment.Input)) {
        for (Object closure : steps.get(i).closures()) {
          ClosureCheck.require(closure, nodes.get(i).origin(), wire, UnaryOperator.identity());
        }
      }
    }
  }

  public Share share(int partition) {
    Assignment assignment = new Assignment(partition, new HashMap<>(), new HashMap<>());
    List<List<Integer>> inputPartitions = new ArrayList<>();
    inputs.forEach(input -> inputPartitions.add(new ArrayList<>()));
    Set<String> hosts = new LinkedHashSet<>();
    OptionalDouble position = OptionalDouble.empty();
    Set<Piece> seen = new HashSet<>();
    Deque<Piece> pending = new ArrayDeque<>(List.of(new Piece(nodes.size() - 1, partition)));
    for (Piece piece = pending.poll(); piece != null; piece = pending.poll()) {
      if (!seen.add(piece)) {
        continue;
      }
      int index = piece.partition();
      Fragment.Operation operation = operations.get(piece.operation());
      Step<?> step = steps.get(piece.operation());
      if (operation instanceof Fragment.Input input) {
        inputPartitions.get(input.index()).add(index);
      } else if (operation instanceof Fragment.Zip zip) {
        zip.parents().forEach(parent -> pending.add(new Piece(parent, index)));
      } else if (step instanceof Step.Read<?, ?> read) {
        assignment.splits().put(piece, read.split(index));
        hosts.addAll(read.preferredLocations(index));
        if (position.isEmpty() && read.split(index) instanceof Positioned split) {
          position = OptionalDouble.of(split.position());
        }
      } else if (step instanceof Step.Concat<?> concat) {
        List<Piece> parts =
            concat.piecesOf(index).stream()
                .map(part -> new Piece(indexOf(part.parent()), part.partition()))
                .toList();
        assignment.pieces().put(piece, parts);
        pending.addAll(parts);
      }
    }
    return new Share(assignment, inputPartitions, List.copyOf(hosts), position);
  }
}
