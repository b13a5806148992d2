package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.spark.internal.executor.FragmentRdd;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One of Spark's RDDs, with what a job's metrics say about a stage that ends in it.
 *
 * @param names of the nodes that it computes, last first
 * @param broadcasts the ids of those that it reads
 */
record Segment(FragmentRdd rdd, Origin origin, List<String> names, Set<Integer> broadcasts) {
  /** Returns this segment with the name of the broadcast that it ends in. */
  Segment feeding(Node<?> broadcast) {
    List<String> all = Stream.concat(Stream.of(broadcast.label()), names.stream()).toList();
    return new Segment(rdd, origin, all, broadcasts);
  }
}
