package dev.paceline.rdd;

/** How the jobs of one pool share its threads. */
public enum SchedulingMode {
  /** The oldest job gets all that it can use. */
  FIFO,
  /** Each job gets as many as the others. */
  FAIR
}
