package dev.paceline.jdbc.internal.service;

import dev.paceline.columnar.internal.JavaValues;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A statement to run.
 *
 * @param parameters the objects that {@link JavaValues} describes
 * @param maxRows where to end the result, or zero for no limit
 */
public record Command(String sql, List<@Nullable Object> parameters, long maxRows) {
  private static final Pattern FIRST_WORD =
      Pattern.compile("(?:\\s++|--[^\\n]*+|/\\*.*?\\*/)*+([A-Za-z]+)", Pattern.DOTALL);

  public static Command of(String sql) {
    return new Command(sql, List.of(), 0);
  }

  /** The keyword that the statement starts with, in upper case. */
  public String verb() {
    Matcher matcher = FIRST_WORD.matcher(sql);
    return matcher.lookingAt() ? matcher.group(1).toUpperCase(Locale.ROOT) : "";
  }
}
