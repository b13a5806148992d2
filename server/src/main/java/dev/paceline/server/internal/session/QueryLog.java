package dev.paceline.server.internal.session;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.jdbc.Passwords;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a line for each query that ends, and counts them. Thread-safe. */
public final class QueryLog {
  /** The upper bounds of the histogram of durations, in seconds. */
  public static final List<Double> BUCKETS = List.of(0.01, 0.1, 1.0, 10.0, 100.0);

  private static final int MAX_SQL_LENGTH = 500;
  private static final Pattern SPACING = Pattern.compile("[\\p{Z}\\p{Cc}\\p{Cf}]+");

  private final Consumer<String> out;
  private final Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
  private final long[] withinBucket = new long[BUCKETS.size()];
  private long rows;
  private double seconds;

  /** How a query ended. One that its client closed early is OK. */
  public enum Outcome {
    OK,
    FAILED,
    CANCELLED
  }

  /** The counts since the server started. */
  public record Totals(
      Map<Outcome, Long> outcomes, List<Long> withinBucket, long rows, double seconds) {}

  public QueryLog(Consumer<String> out) {
    this.out = out;
    Arrays.stream(Outcome.values()).forEach(outcome -> outcomes.put(outcome, 0L));
  }

  public synchronized Totals totals() {
    return new Totals(
        new EnumMap<>(outcomes), Arrays.stream(withinBucket).boxed().toList(), rows, seconds);
  }

  void add(String user, String statement, @Nullable ErrorCode error, long rowCount, Duration time) {
    String sql = Passwords.hidden(statement);
    Outcome outcome =
        error == null
            ? Outcome.OK
            : error == ErrorCode.CANCELLED || error == ErrorCode.TIMED_OUT
                ? Outcome.CANCELLED
                : Outcome.FAILED;
    count(outcome, rowCount, time.toNanos() / 1e9);
    out.accept(
        String.format(
            Locale.ROOT,
            "%s user=%s outcome=%s state=%s rows=%d ms=%d sql=%s",
            Instant.ofEpochMilli(System.currentTimeMillis()),
            user,
            outcome.name().toLowerCase(Locale.ROOT),
            error == null ? "00000" : error.sqlState(),
            rowCount,
            time.toMillis(),
            loggable(sql)));
  }

  private synchronized void count(Outcome outcome, long rowCount, double time) {
    outcomes.merge(outcome, 1L, Long::sum);
    rows += rowCount;
    seconds += time;
    for (int bucket = 0; bucket < withinBucket.length; bucket++) {
      withinBucket[bucket] += time <= BUCKETS.get(bucket) ? 1 : 0;
    }
  }

  /** One short line without text literals and comments, which are where secrets would be. */
  private static String loggable(String sql) {
    SqlText source = SqlText.of(sql);
    StringBuilder masked = new StringBuilder();
    try {
      for (int end = 0; masked.length() <= MAX_SQL_LENGTH; ) {
        Token token = Lexer.tokenFrom(source, end);
        if (token.kind() == Token.Kind.END) {
          break;
        }
        masked.append(token.start() > end && end > 0 ? " " : "");
        masked.append(
            switch (token.kind()) {
              case STRING -> "'?'";
              case HINT -> " ";
              default -> sql.substring(token.start(), token.end());
            });
        end = token.end();
      }
    } catch (QueryException unclosed) {
      masked.append(" ...");
    }
    String line = SPACING.matcher(masked).replaceAll(" ").strip();
    return line.length() > MAX_SQL_LENGTH ? line.substring(0, MAX_SQL_LENGTH) + "..." : line;
  }
}
