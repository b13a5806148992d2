package dev.paceline.server.internal.avatica;

import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.Timers;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.Service;
import org.jspecify.annotations.Nullable;

/** One statement of a stock client. Its requests take turns; closing does not wait for them. */
final class StatementState {
  /** How long a query outlives its socket, in case the client sends the request again. */
  private static final Duration RESEND_GRACE = Duration.ofMillis(500);

  private final ConnectionState connection;
  private final int id;
  private final @Nullable String preparedSql;
  private final long preparedMaxRows;
  private final AtomicLong requests = new AtomicLong();
  private volatile CancelSignal signal = new CancelSignal();
  private volatile @Nullable FrameReader result;
  private volatile boolean closed;
  private @Nullable LastExecution last;

  StatementState(
      ConnectionState connection, int id, @Nullable String preparedSql, long preparedMaxRows) {
    this.connection = connection;
    this.id = id;
    this.preparedSql = preparedSql;
    this.preparedMaxRows = preparedMaxRows;
  }

  int id() {
    return id;
  }

  Command bind(List<@Nullable Object> parameters) {
    if (preparedSql == null) {
      throw new QueryException(ErrorCode.INVALID_ARGUMENT, "The statement was not prepared.");
    }
    return new Command(preparedSql, parameters, Math.max(0, preparedMaxRows));
  }

  Service.Response execute(Command command, int firstFrameRows, Caller caller) {
    return once(
        List.of(command),
        caller,
        () -> {
          Cursor cursor = connection.execute(command, signal);
          Optional<Schema> schema = cursor.heading().schema();
          Meta.Signature signature = null;
          Meta.Frame frame = null;
          if (schema.isPresent()) {
            FrameReader reader = new FrameReader(cursor);
            result = reader;
            signature = Signatures.of(command.sql(), new Description(schema, List.of()));
            frame = reader.frame(0, firstFrameRows, caller.encoding());
          }
          long count = cursor.heading().updateCount();
          return new Service.ExecuteResponse(
              List.of(
                  new Service.ResultSetResponse(
                      connection.id(), id, true, signature, frame, count, ConnectionState.RPC)),
              false,
              ConnectionState.RPC);
        });
  }

  Service.Response executeBatch(List<Command> commands, Caller caller) {
    return once(
        commands,
        caller,
        () -> {
          long[] counts = new long[commands.size()];
          Arrays.setAll(counts, index -> countOf(commands.get(index), index));
          return new Service.ExecuteBatchResponse(
              connection.id(), id, counts, false, ConnectionState.RPC);
        });
  }

  Service.Response fetch(long offset, int fetchSize, Caller caller) {
    cancelIfAbandoned(caller);
    synchronized (this) {
      last = null;
      FrameReader reader = result;
      if (reader == null) {
        throw resultIsGone();
      }
      Meta.Frame frame = reader.frame(offset, fetchSize, caller.encoding());
      return new Service.FetchResponse(frame, false, false, ConnectionState.RPC);
    }
  }

  void close() {
    closed = true;
    dropResult();
  }

  /** Always an error: the protocol's own "missing" flags make the client end the result quietly. */
  static QueryException resultIsGone() {
    return new QueryException(
        ErrorCode.CANCELLED,
        "The rest of this result is no longer on the server. Run the query again.");
  }

  private Service.Response once(
      List<Command> commands, Caller caller, Supplier<Service.Response> work) {
    cancelIfAbandoned(caller);
    synchronized (this) {
      if (last != null && last.isResentAs(commands, caller)) {
        last = last.resentOn(caller.delivery());
        return last.answer().get();
      }
      dropResult();
      signal = new CancelSignal();
      Supplier<Service.Response> answer = outcomeOf(work);
      last =
          new LastExecution(commands, answer, result != null, caller.delivery(), System.nanoTime());
      if (closed) {
        dropResult();
      }
      return answer.get();
    }
  }

  /** A failure is kept too, since a batch that fails has made its earlier changes. */
  private static Supplier<Service.Response> outcomeOf(Supplier<Service.Response> work) {
    try {
      Service.Response response = work.get();
      return () -> response;
    } catch (QueryException e) {
      return () -> {
        throw e;
      };
    }
  }

  private long countOf(Command command, int index) {
    try (Cursor cursor = connection.execute(command.wanting(Command.Wanted.COUNT), signal)) {
      return cursor.heading().updateCount();
    } catch (QueryException e) {
      throw new QueryException(
          e.code(),
          "Statement %d of the batch failed, and those before it took effect. %s"
              .formatted(index + 1, e.getMessage()));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The timer is never called off.
  private void cancelIfAbandoned(Caller caller) {
    long request = requests.incrementAndGet();
    Runnable cancel =
        () -> {
          if (requests.get() == request) {
            dropResult();
          }
        };
    caller.delivery().onCutOff(() -> Timers.after(RESEND_GRACE, cancel));
  }

  private void dropResult() {
    FrameReader open = result;
    result = null;
    if (open != null) {
      open.close();
    }
    signal.cancel();
  }
}
