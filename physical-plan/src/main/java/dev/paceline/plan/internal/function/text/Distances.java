package dev.paceline.plan.internal.function.text;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How alike two texts are. They compare characters, where DuckDB compares bytes. */
public final class Distances {
  /** The work is the product of the two lengths, and cannot be cancelled within a row. */
  private static final int MAX_LENGTH = 10_000;

  private static final int MAX_WINKLER_PREFIX = 4;

  private Distances() {}

  @SqlFunction(
      value = "levenshtein editdist3(a VARCHAR, b VARCHAR) -> BIGINT",
      doc = "The fewest insertions, deletions and replacements that turn a into b.")
  public static long levenshtein(Text left, Text right) {
    int[] a = codePoints(left);
    int[] b = codePoints(right);
    int[] edits = new int[b.length + 1];
    Arrays.setAll(edits, j -> j);
    for (int i = 0; i < a.length; i++) {
      int diagonal = edits[0];
      edits[0] = i + 1;
      for (int j = 0; j < b.length; j++) {
        int replaced = diagonal + (a[i] == b[j] ? 0 : 1);
        diagonal = edits[j + 1];
        edits[j + 1] = Math.min(replaced, 1 + Math.min(edits[j], diagonal));
      }
    }
    return edits[b.length];
  }

  @SqlFunction(
      value = "hamming mismatches(a VARCHAR, b VARCHAR) -> BIGINT",
      doc = "The number of places where two texts of equal length differ.")
  public static long hamming(Text left, Text right) {
    int[] a = codePoints(left);
    int[] b = codePoints(right);
    if (a.length != b.length) {
      throw Failures.invalid("hamming needs texts of equal length. Use levenshtein for others.");
    }
    return IntStream.range(0, a.length).filter(i -> a[i] != b[i]).count();
  }

  @SqlFunction(
      value = "jaro_similarity(a VARCHAR, b VARCHAR) -> DOUBLE",
      doc = "The Jaro similarity, from 0 to 1.")
  public static double jaro(Text left, Text right) {
    int[] a = codePoints(left);
    int[] b = codePoints(right);
    int reach = Math.max(0, Math.max(a.length, b.length) / 2 - 1);
    boolean[] taken = new boolean[b.length];
    int[] matched = new int[a.length];
    int matches = 0;
    for (int i = 0; i < a.length; i++) {
      for (int j = Math.max(0, i - reach); j < Math.min(b.length, i + reach + 1); j++) {
        if (!taken[j] && a[i] == b[j]) {
          taken[j] = true;
          matched[matches++] = a[i];
          break;
        }
      }
    }
    int misplaced = 0;
    for (int j = 0, next = 0; j < b.length; j++) {
      if (taken[j] && b[j] != matched[next++]) {
        misplaced++;
      }
    }
    int inOrder = matches - misplaced / 2;
    double found = matches;
    return matches == 0 ? 0 : (found / a.length + found / b.length + inOrder / found) / 3;
  }

  @SqlFunction(
      value = "jaro_winkler_similarity(a VARCHAR, b VARCHAR) -> DOUBLE",
      doc = "The Jaro similarity, raised for a common start.")
  public static double jaroWinkler(Text left, Text right) {
    double jaro = jaro(left, right);
    int[] a = codePoints(left);
    int differsAt = Arrays.mismatch(a, codePoints(right));
    int prefix = Math.min(MAX_WINKLER_PREFIX, differsAt < 0 ? a.length : differsAt);
    return jaro > 0.7 ? jaro + 0.1 * prefix * (1 - jaro) : jaro;
  }

  private static int[] codePoints(Text text) {
    int length = Utf8.length(text);
    if (length > MAX_LENGTH) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "Texts of more than 10,000 characters cannot be compared for similarity."
              + " Compare their starts, as in left(text, 10000).");
    }
    int[] codePoints = new int[length];
    for (int i = 0, at = text.start(); i < length; i++, at += Utf8.width(text.bytes()[at])) {
      codePoints[i] = Utf8.codePoint(text.bytes(), at);
    }
    return codePoints;
  }
}
