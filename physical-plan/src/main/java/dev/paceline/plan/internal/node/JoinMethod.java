package dev.paceline.plan.internal.node;

/**
 * How a join is run.
 *
 * @param build the input that goes into the hash table
 * @param reason why, for EXPLAIN
 */
public record JoinMethod(Strategy strategy, Side build, String reason) {
  /** How matching rows come to meet. */
  public enum Strategy {
    /** One hash table, shared by all tasks. The other input stays where it is. */
    BROADCAST,
    /** Both inputs are hash-partitioned on the keys. Without keys they meet in one task. */
    PARTITIONED
  }
}
