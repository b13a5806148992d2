package dev.paceline.sql.internal.optimizer.cost;

import dev.paceline.sql.internal.optimizer.algebra.JoinRel;

/** Roughly what the executor's steps take, in nanoseconds. */
public final class CostModel {
  /** Reading a row, or testing a condition on one. */
  static final double ROW = 0.5;

  private static final double PROBE = 2;
  private static final double MATCH = 2;
  private static final double BUILD = 10;
  private static final double BUILD_BYTE = 0.25;
  private static final double SHUFFLE = 10;
  private static final double UPDATE_GROUP = 3;
  private static final double NEW_GROUP = 30;

  /** Each match in a table of more rows than this also waits for memory. */
  private static final double CACHED_ROWS = 200_000;

  private static final double CACHE_MISS = 4;

  private CostModel() {}

  public static double hashJoin(JoinRel.Size build, double probeRows, double matches) {
    return build(build)
        + probeRows * PROBE
        + matches * (build.rows() > CACHED_ROWS ? MATCH + CACHE_MISS : MATCH);
  }

  public static double nestedLoopJoin(JoinRel.Size build, double probeRows) {
    return build(build) + build.rows() * probeRows * MATCH;
  }

  private static double build(JoinRel.Size size) {
    return size.rows() * BUILD + size.bytes() * BUILD_BYTE;
  }

  public static double shuffle(double rows) {
    return rows * SHUFFLE;
  }

  static double aggregate(double rows, double groups, int keyCount, double keyBytes) {
    return rows * UPDATE_GROUP * Math.max(1, keyCount) + groups * (NEW_GROUP + keyBytes);
  }
}
