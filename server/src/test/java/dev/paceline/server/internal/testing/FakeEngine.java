package dev.paceline.server.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.service.TableEntry;
import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.jdbc.internal.service.Vocabulary;
import dev.paceline.server.internal.session.SessionSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;

/**
 * An engine whose statements are orders, so that a test can hold it at an exact point.
 *
 * <ul>
 *   <li>{@code count N} gives the numbers below N; {@code fail N} then fails; {@code crash N} then
 *       throws as a bug would.
 *   <li>{@code block} works until it is cancelled; {@code gate} until {@link #gate} opens.
 *   <li>{@code insert} counts a write. Anything else gives no rows.
 * </ul>
 */
public final class FakeEngine implements SessionSource {
  public static final int BATCH_ROWS = 1000;

  private static final Schema NUMBERS = Schema.of(new Field("n", DataType.BIGINT, false));

  public final Semaphore started = new Semaphore(0);
  public final Semaphore stopped = new Semaphore(0);
  public final Semaphore sessionsClosed = new Semaphore(0);
  public final CompletableFuture<Boolean> gate = new CompletableFuture<>();
  public final AtomicInteger writes = new AtomicInteger();
  public final AtomicLong rowsMade = new AtomicLong();
  public final List<String> users = new CopyOnWriteArrayList<>();
  public final Set<String> threads = ConcurrentHashMap.newKeySet();

  /** Waits for an event, and fails rather than hang. */
  public static void await(Semaphore event) throws InterruptedException {
    assertThat(event.tryAcquire(30, TimeUnit.SECONDS)).as("the event came").isTrue();
  }

  @Override
  public SqlService open(String user, RequestedSettings settings) {
    users.add(user);
    return new Session();
  }

  private Cursor numbers(String verb, long count, CancelSignal signal) {
    return new Cursor() {
      private final AtomicBoolean closed = new AtomicBoolean();
      private long next;

      @Override
      public Heading heading() {
        return Heading.ofRows(NUMBERS, List.of());
      }

      @Override
      public Batch next() {
        signal.check();
        if (next == count) {
          return switch (verb) {
            case "FAIL" -> throw new QueryException(ErrorCode.DIVISION_BY_ZERO, "Divided by zero.");
            case "CRASH" -> throw new NullPointerException("a secret of the server");
            default -> null;
          };
        }
        long[] values = LongStream.range(next, Math.min(count, next + BATCH_ROWS)).toArray();
        next += values.length;
        rowsMade.addAndGet(values.length);
        return new Batch(List.of(new LongColumn(values, values.length, null)), values.length);
      }

      @Override
      public void close() {
        if (closed.compareAndSet(false, true)) {
          stopped.release();
        }
      }
    };
  }

  private void waitFor(CompletableFuture<Boolean> event, CancelSignal signal) {
    signal.onCancel(reason -> event.complete(false));
    started.release();
    event.join();
    stopped.release();
    signal.check();
  }

  private final class Session implements SqlService {
    @Override
    public Cursor execute(Command command, CancelSignal signal) {
      threads.add(Thread.currentThread().getName());
      switch (command.verb()) {
        case "COUNT", "FAIL", "CRASH" -> {
          return numbers(command.verb(), Long.parseLong(command.sql().split(" ", -1)[1]), signal);
        }
        case "BLOCK" -> waitFor(new CompletableFuture<>(), signal);
        case "GATE" -> waitFor(gate.copy(), signal);
        case "INSERT" -> writes.incrementAndGet();
        default -> {}
      }
      return Cursor.of(Heading.ofCount(1, List.of()), List.of());
    }

    @Override
    public Version version() {
      return Version.CURRENT;
    }

    @Override
    public int countParameters(String sql, CancelSignal signal) {
      return 0;
    }

    @Override
    public Description describe(String sql, CancelSignal signal) {
      return new Description(Optional.empty(), List.of());
    }

    @Override
    public List<TableEntry> tables(CancelSignal signal) {
      return List.of();
    }

    @Override
    public Schema columns(String table, CancelSignal signal) {
      return NUMBERS;
    }

    @Override
    public Vocabulary vocabulary(CancelSignal signal) {
      return new Vocabulary(List.of("QUALIFY"), List.of());
    }

    @Override
    public void ping(CancelSignal signal) {}

    @Override
    public void close() {
      sessionsClosed.release();
    }
  }
}
