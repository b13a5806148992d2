package dev.paceline.jdbc.internal.service;

import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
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
public record Command(String sql, List<@Nullable Object> parameters, long maxRows, Wanted wanted) {
  private static final Pattern FIRST_WORD =
      Pattern.compile("(?:\\s++|--[^\\n]*+|/\\*.*?\\*/)*+([A-Za-z]+)", Pattern.DOTALL);

  /** The outcome that the caller can take. */
  public enum Wanted {
    ROWS,
    COUNT,
    EITHER
  }

  public Command(String sql, List<@Nullable Object> parameters, long maxRows) {
    this(sql, parameters, maxRows, Wanted.EITHER);
  }

  public static Command of(String sql) {
    return new Command(sql, List.of(), 0);
  }

  public Command wanting(Wanted outcome) {
    return new Command(sql, parameters, maxRows, outcome);
  }

  /** Refuses a statement with the wrong outcome. An engine calls this before it runs one. */
  public void checkOutcome(boolean givesRows) {
    if (wanted == (givesRows ? Wanted.COUNT : Wanted.ROWS)) {
      throw new QueryException(
          ErrorCode.INVALID_QUERY,
          givesRows
              ? "The statement gives rows, so it was not run. Use execute or executeQuery."
              : "The statement gives no rows, so it was not run. Use execute or executeUpdate.");
    }
  }

  /** The keyword that the statement starts with, in upper case. */
  public String verb() {
    Matcher matcher = FIRST_WORD.matcher(sql);
    return matcher.lookingAt() ? matcher.group(1).toUpperCase(Locale.ROOT) : "";
  }
}
