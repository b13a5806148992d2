package dev.paceline.columnar.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Suggests what a mistyped name may have meant. */
public final class NearNames {
  private static final int MAX_SUGGESTIONS = 3;

  /** Longer names are compared by their start, which bounds the quadratic distance. */
  private static final int MAX_COMPARED_LENGTH = 128;

  private NearNames() {}

  /**
   * A sentence such as {@code Did you mean "trips"?} after a space, or nothing if no name is near.
   */
  public static String hint(String typed, Collection<String> known) {
    List<String> near = nearest(typed, known);
    return near.isEmpty() ? "" : " Did you mean \"" + String.join("\" or \"", near) + "\"?";
  }

  /** The few known names that are a typing slip away or contain the typed one, nearest first. */
  public static List<String> nearest(String typed, Collection<String> known) {
    String wanted = fold(typed);
    return known.stream()
        .distinct()
        .filter(name -> isNear(wanted, fold(name)))
        .sorted(Comparator.comparingInt(name -> distance(wanted, fold(name))))
        .limit(MAX_SUGGESTIONS)
        .toList();
  }

  private static boolean isNear(String typed, String name) {
    return distance(typed, name) <= Math.max(1, typed.length() / 3)
        || (typed.length() >= 3 && name.contains(typed));
  }

  private static String fold(String name) {
    return name.substring(0, Math.min(name.length(), MAX_COMPARED_LENGTH))
        .toLowerCase(Locale.ROOT)
        .replace(' ', '_');
  }

  /** Edits between two names. Unlike Commons Text's distances, it counts swapped letters as one. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
