package dev.paceline.sql.internal.session;

import com.google.common.primitives.Longs;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.lower.OperatorProfile;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What can be seen of one statement from outside, while it runs and afterwards. Only an engine that
 * is {@linkplain Engine#watch watched} makes them. Thread-safe.
 */
public final class QueryTrace {
  private static final String GROUP_PREFIX = "query-";

  /** How a statement ended; the failure is null if it succeeded. */
  public record End(Duration elapsed, @Nullable QueryException failure) {}

  private final long id;
  private final String user;
  private final String sql;
  private final QueryControl control;
  private final Instant started = Instant.now();
  private final long startNanos = System.nanoTime();
  private final AtomicLong rows = new AtomicLong();
  private volatile Supplier<List<OperatorProfile>> plan = List::of;
  private volatile @Nullable QueryException failure;
  private volatile @Nullable End end;

  QueryTrace(long id, String user, String sql, QueryControl control) {
    this.id = id;
    this.user = user;
    this.sql = sql;
    this.control = control;
  }

  /** The id of the statement whose jobs are in a group, if that is such a group. */
  public static Optional<Long> idOfGroup(@Nullable String group) {
    return Optional.ofNullable(group)
        .filter(name -> name.startsWith(GROUP_PREFIX))
        .map(name -> Longs.tryParse(name.substring(GROUP_PREFIX.length())));
  }

  /** As in SHOW QUERIES. */
  public long id() {
    return id;
  }

  public String user() {
    return user;
  }

  public String sql() {
    return sql;
  }

  public Instant started() {
    return started;
  }

  /** The rows that have been read so far, or that were written. */
  public long rows() {
    return rows.get();
  }

  /** The operators of its latest plan, if it has one. */
  public List<OperatorProfile> plan() {
    return plan.get();
  }

  public Optional<End> end() {
    return Optional.ofNullable(end);
  }

  public void cancel(QueryException why) {
    control.cancel(why);
    ended(why);
  }

  String jobGroup() {
    return GROUP_PREFIX + id;
  }

  void planned(Supplier<List<OperatorProfile>> operators) {
    plan = operators;
  }

  void addRows(long count) {
    rows.addAndGet(count);
  }

  void failed(QueryException error) {
    failure = error;
  }

  synchronized void ended(@Nullable QueryException cancelled) {
    if (end == null) {
      Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
      end = new End(elapsed, failure != null ? failure : cancelled);
    }
  }
}
