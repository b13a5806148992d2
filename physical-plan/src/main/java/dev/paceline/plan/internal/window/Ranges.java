package dev.paceline.plan.internal.window;

/** For each row of a block, the rows from a start up to but not including an end. */
final class Ranges {
  final int[] starts;
  final int[] ends;

  /** No end may be before its start. */
  Ranges(int[] starts, int[] ends) {
    this.starts = starts;
    this.ends = ends;
  }

  /** The run that each row is in, given which rows start one. */
  static Ranges ofRuns(boolean[] startsRun) {
    int size = startsRun.length;
    int[] starts = new int[size];
    int[] ends = new int[size];
    for (int row = 0, start = 0; row < size; row++) {
      start = startsRun[row] ? row : start;
      starts[row] = start;
    }
    for (int row = size - 1, end = size; row >= 0; row--) {
      ends[row] = end;
      end = startsRun[row] ? row : end;
    }
    return new Ranges(starts, ends);
  }

  int length(int row) {
    return ends[row] - starts[row];
  }

  /** Whether neither end ever moves back from one row to the next. */
  boolean onlyAdvances() {
    int steps = 0;
    for (int row = 1; row < starts.length; row++) {
      steps |= (starts[row] - starts[row - 1]) | (ends[row] - ends[row - 1]);
    }
    return steps >= 0;
  }
}
