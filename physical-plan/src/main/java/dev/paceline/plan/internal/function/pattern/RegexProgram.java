package dev.paceline.plan.internal.function.pattern;

import com.google.re2j.Pattern;
import dev.paceline.plan.internal.function.pattern.RegexSyntax.Node;
import dev.paceline.plan.internal.function.support.Utf8;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A regular expression as a nondeterministic automaton over characters. */
final class RegexProgram {
  /** The atoms that a character fits are kept as the bits of a long, with two to spare. */
  static final int MAX_ATOMS = Long.SIZE - 2;

  private static final int MAX_STEPS = 1000;

  /** What a step does before it goes on to the next. */
  enum Action {
    /** Passes a character that fits the atom with the step's argument as its number. */
    READ,
    /** Nothing, but the step with the argument as its number is the second choice. */
    FORK,
    /** Notes the position in the capture slot with the argument as its number. */
    SAVE,
    AT_START,
    AT_END,
    AT_WORD_EDGE,
    OFF_WORD_EDGE,
    ACCEPT
  }

  record Step(Action action, int argument, int next) {}

  private final List<Step> written = new ArrayList<>();
  private final List<String> atomSources = new ArrayList<>();
  private final List<Pattern> atoms = new ArrayList<>();
  private final long[] asciiFits = new long[128];
  private final Map<Integer, Long> otherFits = new HashMap<>();
  final Step[] steps;
  final int start;

  private RegexProgram(Node root) {
    start = write(new RegexSyntax.Group(0, root), add(Action.ACCEPT, 0, 0));
    steps = written.toArray(Step[]::new);
  }

  /** The program for a pattern that RE2/J has accepted, unless it is unusual or large. */
  static Optional<RegexProgram> of(RegexSyntax syntax) {
    if (syntax.isUnusual() || RegexSyntax.size(syntax.root()) > MAX_STEPS) {
      return Optional.empty();
    }
    RegexProgram program = new RegexProgram(syntax.root());
    if (program.atomSources.size() > MAX_ATOMS) {
      return Optional.empty();
    }
    program.atomSources.forEach(atom -> program.atoms.add(Pattern.compile(syntax.flags() + atom)));
    Arrays.setAll(program.asciiFits, program::judge);
    return Optional.of(program);
  }

  /** A bit for each atom that the character at an offset fits. */
  long fits(byte[] bytes, int at) {
    return bytes[at] >= 0
        ? asciiFits[bytes[at]]
        : otherFits.computeIfAbsent(Utf8.codePoint(bytes, at), this::judge);
  }

  boolean testsWordEdges() {
    return Stream.of(steps)
        .anyMatch(
            step -> step.action == Action.AT_WORD_EDGE || step.action == Action.OFF_WORD_EDGE);
  }

  /** Adds the steps that can be reached from one without reading, as if word edges all held. */
  void close(int from, BitSet reached, boolean atStart, boolean atEnd) {
    Deque<Integer> pending = new ArrayDeque<>(List.of(from));
    while (!pending.isEmpty()) {
      int index = pending.pop();
      if (reached.get(index)) {
        continue;
      }
      reached.set(index);
      Step step = steps[index];
      boolean passes =
          switch (step.action) {
            case READ, ACCEPT -> false;
            case AT_START -> atStart;
            case AT_END -> atEnd;
            default -> true;
          };
      if (passes) {
        pending.push(step.next);
      }
      if (step.action == Action.FORK) {
        pending.push(step.argument);
      }
    }
  }

  static boolean accepts(BitSet reached) {
    return reached.get(0);
  }

  private long judge(int codePoint) {
    String character = Character.toString(codePoint);
    long fits = 0;
    for (int atom = 0; atom < atoms.size(); atom++) {
      fits |= atoms.get(atom).matches(character) ? 1L << atom : 0;
    }
    return fits;
  }

  /** Writes the steps that match a node and go on to {@code next}, and gives the first. */
  private int write(Node node, int next) {
    if (node instanceof RegexSyntax.Atom atom) {
      if (!atomSources.contains(atom.source())) {
        atomSources.add(atom.source());
      }
      return add(Action.READ, atomSources.indexOf(atom.source()), next);
    } else if (node instanceof RegexSyntax.Assertion assertion) {
      Action action =
          switch (assertion.kind()) {
            case '^' -> Action.AT_START;
            case '$' -> Action.AT_END;
            case 'b' -> Action.AT_WORD_EDGE;
            default -> Action.OFF_WORD_EDGE;
          };
      return add(action, 0, next);
    } else if (node instanceof RegexSyntax.Group group) {
      int end = add(Action.SAVE, 2 * group.number() + 1, next);
      return add(Action.SAVE, 2 * group.number(), write(group.body(), end));
    } else if (node instanceof RegexSyntax.Sequence sequence) {
      int first = next;
      for (int i = sequence.items().size() - 1; i >= 0; i--) {
        first = write(sequence.items().get(i), first);
      }
      return first;
    } else if (node instanceof RegexSyntax.Choice choice) {
      int first = write(choice.options().get(choice.options().size() - 1), next);
      for (int i = choice.options().size() - 2; i >= 0; i--) {
        first = add(Action.FORK, first, write(choice.options().get(i), next));
      }
      return first;
    }
    return writeRepeat((RegexSyntax.Repeat) node, next);
  }

  private int writeRepeat(RegexSyntax.Repeat repeat, int next) {
    int first = next;
    if (repeat.max() == RegexSyntax.UNBOUNDED) {
      first = add(Action.FORK, next, next);
      written.set(first, fork(repeat, write(repeat.body(), first), next));
    }
    for (int optional = repeat.min(); optional < repeat.max(); optional++) {
      Step fork = fork(repeat, write(repeat.body(), first), next);
      first = add(fork.action, fork.argument, fork.next);
    }
    for (int required = 0; required < repeat.min(); required++) {
      first = write(repeat.body(), first);
    }
    return first;
  }

  private static Step fork(RegexSyntax.Repeat repeat, int again, int done) {
    return repeat.greedy()
        ? new Step(Action.FORK, done, again)
        : new Step(Action.FORK, again, done);
  }

  private int add(Action action, int argument, int next) {
    written.add(new Step(action, argument, next));
    return written.size() - 1;
  }
}
