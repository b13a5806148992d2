package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.internal.lineage.Step.Concat.Piece;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Walks and prints lineages. Nothing here recurses, as a lineage may be very deep. */
public final class Lineage {
  /** Lines are indented no further than this, or a deep lineage would print as a huge triangle. */
  private static final int MAX_INDENT = 120;

  private Lineage() {}

  /**
   * Lists {@code root} and its ancestors once each, every node after all that it reads. The walk
   * neither lists nor passes a node that fails {@code enter}.
   */
  public static List<Node<?>> parentsFirst(Node<?> root, Predicate<Node<?>> enter) {
    record Visit(Node<?> node, Iterator<Node<?>> inputs) {}
    List<Node<?>> order = new ArrayList<>();
    Set<Node<?>> seen = new HashSet<>();
    Deque<Visit> path = new ArrayDeque<>();
    if (enter.test(root)) {
      path.push(new Visit(root, inputsOf(root).iterator()));
    }
    for (Visit visit = path.peek(); visit != null; visit = path.peek()) {
      if (visit.inputs.hasNext()) {
        Node<?> input = visit.inputs.next();
        if (seen.add(input) && enter.test(input)) {
          path.push(new Visit(input, inputsOf(input).iterator()));
        }
      } else {
        order.add(path.pop().node);
      }
    }
    return order;
  }

  /** Returns the hosts preferred by the splits that a partition reads within its own stage. */
  public static List<String> preferredLocations(Node<?> root, int partition) {
    Set<String> hosts = new LinkedHashSet<>();
    Set<Piece<?>> seen = new HashSet<>();
    Deque<Piece<?>> pending = new ArrayDeque<>(List.of(new Piece<>(root, partition)));
    for (Piece<?> piece = pending.poll(); piece != null; piece = pending.poll()) {
      Step<?> step = piece.parent().step();
      int index = piece.partition();
      if (!seen.add(piece)) {
        continue;
      }
      if (step instanceof Step.Read<?, ?> read) {
        hosts.addAll(read.preferredLocations(index));
      } else if (step instanceof Step.Concat<?> concat) {
        pending.addAll(concat.piecesOf(index));
      } else if (!step.cutsStage()) {
        step.parents().forEach(parent -> pending.add(new Piece<>(parent, index)));
      }
    }
    return List.copyOf(hosts);
  }

  /** Returns the parents of a node and then the broadcasts that it reads. */
  private static List<Node<?>> inputsOf(Node<?> node) {
    Step<?> step = node.step();
    if (step.broadcasts().isEmpty()) {
      return step.parents();
    }
    List<Node<?>> inputs = new ArrayList<>(step.parents());
    inputs.addAll(step.broadcasts());
    return inputs;
  }

  /**
   * Prints a lineage, last RDD first. Each stage is indented further than its reader, and opens
   * with its number of partitions. An RDD with several readers is spelled out once.
   */
  public static String describe(Node<?> root) {
    record Line(Node<?> node, String indent, boolean opensStage) {}
    StringBuilder text = new StringBuilder();
    Set<Node<?>> seen = new HashSet<>();
    Deque<Line> pending = new ArrayDeque<>(List.of(new Line(root, "", true)));
    for (Line line = pending.poll(); line != null; line = pending.poll()) {
      Node<?> node = line.node;
      String indent = line.indent;
      text.append(indent);
      if (line.opensStage) {
        text.append(indent.isEmpty() ? "(" : "+-(").append(node.numPartitions()).append(") ");
        indent += indent.length() > MAX_INDENT ? "" : indent.isEmpty() ? " |  " : "   |  ";
      }
      text.append(summary(node));
      if (!seen.add(node)) {
        text.append(" (as above)\n");
        continue;
      }
      text.append('\n');
      Step<?> step = node.step();
      for (int i = step.parents().size() - 1; i >= 0; i--) {
        pending.push(new Line(step.parents().get(i), indent, step.cutsStage()));
      }
      for (int i = step.broadcasts().size() - 1; i >= 0; i--) {
        pending.push(new Line(step.broadcasts().get(i), indent, false));
      }
    }
    return text.toString().stripTrailing();
  }

  private static String summary(Node<?> node) {
    String name = node.name();
    String text = node.origin().toString();
    if (name != null) {
      text = node.origin().callSite() == null ? name : name + ": " + text;
    }
    if (node.step().cutsStage()) {
      text += node.step() instanceof Step.Shuffle<?, ?> ? " [shuffle]" : " [broadcast]";
    }
    return node.storage() == null ? text : text + " [persisted]";
  }
}
