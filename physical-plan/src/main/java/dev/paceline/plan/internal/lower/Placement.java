package dev.paceline.plan.internal.lower;

import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * What is known of which partition a row is in.
 *
 * @param columns rows that are equal in these are in one partition; empty if nothing is known
 */
record Placement(int partitions, List<Integer> columns, Kind kind) {
  /** What more is known. */
  enum Kind {
    /** Nothing. */
    TOGETHER,
    /** The partition is the one that a hash exchange on the columns would choose. */
    HASHED,
    /** There is one column, of whole numbers, and its equal values come one after another. */
    RUNS
  }

  static Placement unknown(int partitions) {
    return new Placement(partitions, List.of(), Kind.TOGETHER);
  }

  static Placement hashed(int partitions, List<Integer> columns) {
    return new Placement(partitions, columns, Kind.HASHED);
  }

  /** The placement after an operator that may reorder the rows within a partition. */
  Placement unordered() {
    return kind == Kind.RUNS ? new Placement(partitions, columns, Kind.TOGETHER) : this;
  }

  /** Whether rows that are equal in the given columns are sure to be in one partition. */
  boolean keepsTogether(List<Integer> keys) {
    return partitions == 1 || (!columns.isEmpty() && keys.containsAll(columns));
  }

  /** The placement once columns have moved; the function gives -1 for one that is gone. */
  Placement remap(IntUnaryOperator newIndex) {
    List<Integer> moved = columns.stream().map(newIndex::applyAsInt).toList();
    return moved.contains(-1) ? unknown(partitions) : new Placement(partitions, moved, kind);
  }
}
