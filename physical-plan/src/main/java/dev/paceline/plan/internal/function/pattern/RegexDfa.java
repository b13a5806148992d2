package dev.paceline.plan.internal.function.pattern;

import dev.paceline.plan.internal.function.support.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells whether a text has a match, with one table look-up for each character. The deterministic
 * automaton is built as texts call for its states, and given up if it has too many.
 */
final class RegexDfa {
  static final int MATCH = -1;
  static final int NO_MATCH = -2;
  static final int GAVE_UP = -3;

  private static final int UNKNOWN = 0;
  private static final int ASCII = 128;
  private static final int MAX_STATES = 2000;

  private record Move(int state, long fits) {}

  private final RegexProgram program;
  private final List<BitSet> states = new ArrayList<>(List.of(new BitSet()));
  private final Map<BitSet, Integer> numbers = new HashMap<>();
  private final Map<Move, Integer> moves = new HashMap<>();
  private final BitSet acceptsAtEnd = new BitSet();
  private final boolean acceptsEmptyText;
  private final int initial;

  /** By state and ASCII character. A state is named by the offset of its row. */
  private int[] table = new int[8 * ASCII];

  RegexDfa(RegexProgram program) {
    this.program = program;
    BitSet empty = new BitSet();
    program.close(program.start, empty, true, true);
    acceptsEmptyText = RegexProgram.accepts(empty);
    BitSet first = new BitSet();
    program.close(program.start, first, true, false);
    initial = stateOf(first);
  }

  /** One of {@link #MATCH}, {@link #NO_MATCH} and {@link #GAVE_UP}. */
  int search(byte[] bytes, int from, int to) {
    if (from == to) {
      return acceptsEmptyText ? MATCH : NO_MATCH;
    }
    int state = initial;
    int at = from;
    while (state > 0) {
      int[] known = table;
      for (; at < to; at++) {
        int next = bytes[at] < 0 ? UNKNOWN : known[state + bytes[at]];
        if (next <= UNKNOWN) {
          if (next < UNKNOWN) {
            return next;
          }
          break;
        }
        state = next;
      }
      if (at == to) {
        return acceptsAtEnd.get(state / ASCII) ? MATCH : NO_MATCH;
      }
      state = learn(state, bytes, at);
      at += Utf8.width(bytes[at]);
    }
    return state;
  }

  private int learn(int state, byte[] bytes, int at) {
    int next = moves.computeIfAbsent(new Move(state, program.fits(bytes, at)), this::follow);
    if (bytes[at] >= 0) {
      table[state + bytes[at]] = next;
    }
    return next;
  }

  private int follow(Move move) {
    BitSet reached = new BitSet();
    states.get(move.state / ASCII).stream()
        .mapToObj(index -> program.steps[index])
        .filter(step -> step.action() == RegexProgram.Action.READ)
        .filter(step -> ((move.fits >>> step.argument()) & 1) != 0)
        .forEach(step -> program.close(step.next(), reached, false, false));
    // A match may also start at the next character.
    program.close(program.start, reached, false, false);
    return stateOf(reached);
  }

  private int stateOf(BitSet reached) {
    if (RegexProgram.accepts(reached)) {
      return MATCH;
    }
    Integer known = numbers.get(reached);
    if (known != null) {
      return known;
    }
    BitSet atEnd = new BitSet();
    reached.stream().forEach(index -> program.close(index, atEnd, false, true));
    boolean reads =
        reached.stream().anyMatch(i -> program.steps[i].action() == RegexProgram.Action.READ);
    if (!reads && !RegexProgram.accepts(atEnd)) {
      return NO_MATCH;
    }
    if (states.size() == MAX_STATES) {
      return GAVE_UP;
    }
    int state = states.size() * ASCII;
    acceptsAtEnd.set(states.size(), RegexProgram.accepts(atEnd));
    states.add(reached);
    numbers.put(reached, state);
    if (state == table.length) {
      table = Arrays.copyOf(table, 2 * state);
    }
    return state;
  }
}
