package dev.paceline.plan.internal.function.pattern;

import dev.paceline.columnar.internal.Bits;
import dev.paceline.plan.internal.function.pattern.RegexProgram.Action;
import dev.paceline.plan.internal.function.pattern.RegexProgram.Step;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the first match and its groups by trying choices in order. It never tries a fork twice at
 * one position, so its time is linear in the text; the bits that record this limit it to short
 * ones.
 */
final class RegexBacktracker {
  private static final int MAX_VISITED_BITS = 1 << 18;

  private final RegexProgram program;
  private final Step[] steps;

  /** For each step that is a fork, its number among the forks. */
  private final int[] forkNumbers;

  private final int forks;

  /** The atoms with which a match can begin inside the text. */
  private final long firstAtoms;

  private final boolean mayBeEmpty;
  private final long[] visited = new long[Bits.words(MAX_VISITED_BITS)];

  /** Pairs of a step and a position to try, or of a complemented slot and its value to restore. */
  private int[] stack = new int[64];

  RegexBacktracker(RegexProgram program) {
    this.program = program;
    steps = program.steps;
    forkNumbers = new int[steps.length];
    int count = 0;
    for (int index = 0; index < steps.length; index++) {
      forkNumbers[index] = steps[index].action() == Action.FORK ? count++ : 0;
    }
    forks = count;
    BitSet first = new BitSet();
    program.close(program.start, first, false, true);
    mayBeEmpty = RegexProgram.accepts(first);
    firstAtoms =
        first.stream()
            .filter(index -> steps[index].action() == Action.READ)
            .mapToLong(index -> 1L << steps[index].argument())
            .reduce(0, (some, more) -> some | more);
  }

  boolean canSearch(Text text) {
    return (text.size() + 1L) * forks <= MAX_VISITED_BITS;
  }

  /** Searches from an offset, and fills in the start and end of each group, or -1. */
  boolean find(Text text, int from, int[] slots) {
    byte[] bytes = text.bytes();
    int end = text.end();
    Arrays.fill(visited, 0, Bits.words((end - from + 1) * forks), 0);
    Arrays.fill(slots, -1);
    for (int at = from; at < end; at += Utf8.width(bytes[at])) {
      boolean hopeful =
          (program.fits(bytes, at) & firstAtoms) != 0 || mayBeEmpty || at == text.start();
      if (hopeful && matchesAt(text, from, at, slots)) {
        return true;
      }
    }
    return (mayBeEmpty || text.size() == 0) && matchesAt(text, from, end, slots);
  }

  private boolean matchesAt(Text text, int origin, int start, int[] slots) {
    byte[] bytes = text.bytes();
    int depth = 0;
    int index = program.start;
    int at = start;
    while (true) {
      Step step = steps[index];
      Action action = step.action();
      boolean passes = true;
      if (action == Action.READ) {
        passes = at < text.end() && ((program.fits(bytes, at) >>> step.argument()) & 1) != 0;
        at += passes ? Utf8.width(bytes[at]) : 0;
      } else if (action == Action.FORK) {
        int visit = (at - origin) * forks + forkNumbers[index];
        passes = !Bits.get(visited, visit);
        if (passes) {
          Bits.set(visited, visit);
          depth = push(depth, step.argument(), at);
        }
      } else if (action == Action.SAVE) {
        depth = push(depth, ~step.argument(), slots[step.argument()]);
        slots[step.argument()] = at;
      } else if (action == Action.ACCEPT) {
        return true;
      } else {
        passes = holds(action, text, at);
      }
      index = passes ? step.next() : -1;
      while (index < 0) {
        if (depth == 0) {
          return false;
        }
        at = stack[--depth];
        index = stack[--depth];
        if (index < 0) {
          slots[~index] = at;
        }
      }
    }
  }

  private int push(int depth, int what, int position) {
    if (depth == stack.length) {
      stack = Arrays.copyOf(stack, 2 * depth);
    }
    stack[depth] = what;
    stack[depth + 1] = position;
    return depth + 2;
  }

  private static boolean holds(Action assertion, Text text, int at) {
    return switch (assertion) {
      case AT_START -> at == text.start();
      case AT_END -> at == text.end();
      default -> (isWord(text, at - 1) != isWord(text, at)) == (assertion == Action.AT_WORD_EDGE);
    };
  }

  private static boolean isWord(Text text, int at) {
    byte unit = at >= text.start() && at < text.end() ? text.bytes()[at] : 0;
    return unit == '_' || (unit > 0 && Character.isLetterOrDigit(unit));
  }
}
