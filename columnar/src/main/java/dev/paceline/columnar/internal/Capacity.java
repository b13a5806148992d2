package dev.paceline.columnar.internal;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;

/** Sizes for arrays that grow, with one refusal for all that would pass the JVM's limit. */
public final class Capacity {
  /** The longest array that every JVM allows. */
  public static final int MAX = Integer.MAX_VALUE - 16;

  private Capacity() {}

  /** A length of at least {@code needed}, with room to grow in amortised constant time. */
  public static int grown(int current, long needed) {
    return (int) Math.max(checked(needed), Math.min(MAX, Math.max(16, 2L * current)));
  }

  public static int checked(long length) {
    if (length > MAX) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "One task would hold more than 2 billion values or 2 GB of text in one column."
              + " Filter or aggregate earlier, or select fewer long text columns.");
    }
    return (int) length;
  }
}
