package dev.paceline.plan.internal.function.pattern;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Text;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression in RE2's syntax, which one task uses. Matching takes linear time.
 *
 * <p>RE2/J decides what is valid and what each character class means, and runs whatever is unusual.
 * But it has only the slowest of RE2's three engines, so the other two are here: {@link RegexDfa}
 * for whether there is a match, and {@link RegexBacktracker} for where.
 */
public final class Regex {
  private static final int MAX_PATTERN_BYTES = 20_000;

  /** RE2/J writes repeats out, and would exhaust the heap on {@code ((a{999}){999}){999}}. */
  private static final int MAX_SIZE = 100_000;

  /** Until it has had this many texts, a pattern may be one of many that each meet a few rows. */
  private static final int USES_BEFORE_COMPILING = 8;

  private final Pattern pattern;
  private final RegexSyntax syntax;
  private final int[] slots;
  private int uses;
  private @Nullable RegexDfa dfa;
  private @Nullable RegexBacktracker backtracker;

  /** Kept for as long as the search in one text goes on. */
  private @Nullable LibrarySearch library;

  private Regex(String source) {
    syntax = new RegexSyntax(source);
    if (RegexSyntax.size(syntax.root()) > MAX_SIZE) {
      throw tooLarge();
    }
    pattern = Pattern.compile(source);
    slots = new int[2 * (pattern.groupCount() + 1)];
  }

  public static Regex of(Text source) {
    if (source.size() > MAX_PATTERN_BYTES) {
      throw tooLarge();
    }
    try {
      return new Regex(source.toString());
    } catch (PatternSyntaxException malformed) {
      throw Failures.invalid(
          "The regular expression %s is not valid: %s. The syntax is RE2's, which has no look-around or back-references."
              .formatted(Failures.quote(source), malformed.getDescription()));
    } catch (StackOverflowError tooDeep) {
      throw tooLarge();
    }
  }

  private static QueryException tooLarge() {
    return new QueryException(
        ErrorCode.LIMIT_EXCEEDED,
        "The regular expression is too large. It may have 20,000 bytes, and 100,000 steps once its"
            + " repeats are written out.");
  }

  public int groupCount() {
    return pattern.groupCount();
  }

  /** Whether the text has a match anywhere. */
  public boolean isIn(Text text) {
    int verdict = verdict(text);
    return verdict == RegexDfa.GAVE_UP ? find(text, text.start()) : verdict == RegexDfa.MATCH;
  }

  /** Moves to the first match. */
  public boolean findFirst(Text text) {
    return verdict(text) != RegexDfa.NO_MATCH && find(text, text.start());
  }

  /** Moves to the next match in the same text. */
  public boolean findNext(Text text) {
    int end = end(0);
    return start(0) < end
        ? find(text, end)
        : end < text.end() && find(text, end + Utf8.width(text.bytes()[end]));
  }

  /**
   * As {@link #findNext}, but passes an empty match that touches the last, as RE2 does to replace.
   */
  public boolean findNextApart(Text text) {
    int end = end(0);
    return findNext(text) && (end(0) > end || findNext(text));
  }

  /** Where a group of the current match starts in the text's array, or -1 if it took no part. */
  public int start(int group) {
    return slots[2 * group];
  }

  public int end(int group) {
    return slots[2 * group + 1];
  }

  private int verdict(Text text) {
    library = null;
    if (uses <= USES_BEFORE_COMPILING && uses++ == USES_BEFORE_COMPILING) {
      RegexProgram.of(syntax).ifPresent(this::compile);
    }
    return dfa == null ? RegexDfa.GAVE_UP : dfa.search(text.bytes(), text.start(), text.end());
  }

  private void compile(RegexProgram program) {
    dfa = program.testsWordEdges() ? null : new RegexDfa(program);
    backtracker = new RegexBacktracker(program);
  }

  private boolean find(Text text, int from) {
    if (backtracker != null && backtracker.canSearch(text)) {
      return backtracker.find(text, from, slots);
    }
    if (library == null) {
      library = new LibrarySearch(pattern, text);
    }
    try {
      return library.find(from, slots);
    } catch (StackOverflowError tooDeep) {
      // RE2/J recurses along a chain of optional parts.
      throw tooLarge();
    }
  }
}
