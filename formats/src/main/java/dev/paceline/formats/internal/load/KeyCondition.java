package dev.paceline.formats.internal.load;

import java.util.List;

/**
 * A condition that every row a query wants satisfies, such as {@code year >= 2023}. If the column
 * comes from {@code key=value} folders, the files that fail it can be left out.
 *
 * @param literals the constants as text: any number for {@code IN}, else one
 */
public record KeyCondition(String column, Comparison comparison, List<String> literals) {
  /** How the column stands to the constants. */
  public enum Comparison {
    IN,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST;

    boolean holds(int sign) {
      return switch (this) {
        case IN -> sign == 0;
        case LESS -> sign < 0;
        case AT_MOST -> sign <= 0;
        case GREATER -> sign > 0;
        case AT_LEAST -> sign >= 0;
      };
    }
  }

  public KeyCondition {
    literals = List.copyOf(literals);
  }
}
