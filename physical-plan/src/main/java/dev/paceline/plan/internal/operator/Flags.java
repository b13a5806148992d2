package dev.paceline.plan.internal.operator;

import dev.paceline.plan.internal.vector.Rows;

/** Turns a flag for each row into positions. */
final class Flags {
  /** For {@link Matches#advance}, when every pair is wanted. Never written. */
  static final boolean[] NONE = new boolean[Rows.MAX_COUNT];

  private Flags() {}

  /** Writes the positions below {@code count} whose flag is as wanted, and returns their number. */
  static int select(boolean[] flags, int count, boolean wanted, int[] positions) {
    int selected = 0;
    for (int i = 0; i < count; i++) {
      positions[selected] = i;
      selected += flags[i] == wanted ? 1 : 0;
    }
    return selected;
  }

  static void set(boolean[] flags, int[] positions, int count) {
    for (int i = 0; i < count; i++) {
      flags[positions[i]] = true;
    }
  }
}
