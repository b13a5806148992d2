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

  /** An atom beside the program's, which every character fits. */
  private static final long ANYWHERE = 1L << RegexProgram.MAX_ATOMS;

  /** One that only the ends of the text fit. */
  private static final long AT_AN_END = ANYWHERE << 1;

  private final RegexProgram program;
  private final Step[] steps;

  /** For each step that is a fork, its number among the forks. */
  private final int[] forkNumbers;

  private final int forks;

  /**
   * For each step, the atoms of which the next character has to fit one for a match to go on from
   * there. Most forks are settled by this, and leave nothing to undo.
   */
  private final long[] nextAtoms;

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
    nextAtoms = new long[steps.length];
    Arrays.setAll(nextAtoms, this::atomsAfter);
  }

  private long atomsAfter(int from) {
    BitSet reached = new BitSet();
    program.close(from, reached, false, false);
    return reached.stream()
        .mapToObj(index -> steps[index])
        .mapToLong(
            step ->
                switch (step.action()) {
                  case READ -> 1L << step.argument();
                  case ACCEPT -> ANYWHERE;
                  case AT_START, AT_END -> AT_AN_END;
                  default -> 0;
                })
        .reduce(0, (some, more) -> some | more);
  }

  private long fitsAt(Text text, int at) {
    if (at == text.end()) {
      return ANYWHERE | AT_AN_END;
    }
    return program.fits(text.bytes(), at) | ANYWHERE | (at == text.start() ? AT_AN_END : 0);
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
      if ((fitsAt(text, at) & nextAtoms[program.start]) != 0 && matchesAt(text, from, at, slots)) {
        return true;
      }
    }
    return matchesAt(text, from, end, slots);
  }

  private boolean matchesAt(Text text, int origin, int start, int[] slots) {
    byte[] bytes = text.bytes();
    int depth = 0;
    int index = program.start;
    int at = start;
    while (true) {
      Step step = steps[index];
      Action action = step.action();
      int next = step.next();
      boolean passes = true;
      if (action == Action.READ) {
        passes = at < text.end() && ((program.fits(bytes, at) >>> step.argument()) & 1) != 0;
        at += passes ? Utf8.width(bytes[at]) : 0;
      } else if (action == Action.FORK) {
        int visit = (at - origin) * forks + forkNumbers[index];
        passes = !Bits.get(visited, visit);
        if (passes) {
          Bits.set(visited, visit);
          long fits = fitsAt(text, at);
          if ((fits & nextAtoms[next]) == 0) {
            next = step.argument();
          } else if ((fits & nextAtoms[step.argument()]) != 0) {
            depth = push(depth, step.argument(), at);
          }
        }
      } else if (action == Action.SAVE) {
        depth = push(depth, ~step.argument(), slots[step.argument()]);
        slots[step.argument()] = at;
      } else if (action == Action.ACCEPT) {
        return true;
      } else {
        passes = holds(action, text, at);
      }
      index = passes ? next : -1;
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
