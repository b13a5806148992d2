package dev.paceline.jdbc.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.ConnectionUrl;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Description;
import dev.paceline.jdbc.internal.service.DriverProperty;
import dev.paceline.jdbc.internal.service.Heading;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.jdbc.internal.service.TableEntry;
import dev.paceline.jdbc.internal.service.Timers;
import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.jdbc.internal.service.Vocabulary;
import dev.paceline.jdbc.internal.wire.Call;
import dev.paceline.jdbc.internal.wire.WireReader;
import dev.paceline.jdbc.internal.wire.WireWriter;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A session on a server. No request is ever sent twice. A result flows only as fast as it is read,
 * since the server waits while the socket's buffers are full.
 */
public final class RemoteService implements SqlService {
  private static final Duration FAREWELL_TIMEOUT = Duration.ofSeconds(2);

  private final SocketPool sockets;
  private final Map<String, String> headers;
  private final Version version;

  private RemoteService(SocketPool sockets, String token, Version version) {
    this.sockets = sockets;
    this.headers = Map.of(Call.SESSION_HEADER, token);
    this.version = version;
  }

  public static SqlService open(ConnectionUrl url) {
    ServerAddress address = ServerAddress.of(url);
    SocketPool sockets = new SocketPool(address);
    CancelSignal signal = new CancelSignal();
    Future<?> timer = cancelAfter(address.timeout(), address, signal);
    try {
      // This answer is left unfinished: its socket is what keeps the session alive.
      WireWriter request = new WireWriter().settings(url.settings());
      WireReader opened = Answer.to(Call.OPEN, credentials(url), request, sockets, signal).value();
      signal.onCancel(null);
      signal.check();
      return new RemoteService(sockets, opened.text(), new Version(opened.text()));
    } catch (QueryException e) {
      sockets.close();
      throw e;
    } finally {
      timer.cancel(false);
    }
  }

  @Override
  public Version version() {
    return version;
  }

  @Override
  public int countParameters(String sql, CancelSignal signal) {
    return ask(Call.COUNT_PARAMETERS, new WireWriter().text(sql), signal, WireReader::number)
        .intValue();
  }

  @Override
  public Description describe(String sql, CancelSignal signal) {
    return ask(Call.DESCRIBE, new WireWriter().text(sql), signal, WireReader::description);
  }

  @Override
  public Cursor execute(Command command, CancelSignal signal) {
    Answer answer =
        Answer.to(Call.EXECUTE, headers, new WireWriter().command(command), sockets, signal);
    Heading heading = answer.value().heading();
    return new Cursor() {
      @Override
      public Heading heading() {
        return heading;
      }

      @Override
      public @Nullable Batch next() {
        return answer.batch();
      }

      @Override
      public void close() {
        answer.close();
      }
    };
  }

  @Override
  public List<TableEntry> tables(CancelSignal signal) {
    return ask(Call.TABLES, new WireWriter(), signal, WireReader::tables);
  }

  @Override
  public Schema columns(String table, CancelSignal signal) {
    return ask(Call.COLUMNS, new WireWriter().text(table), signal, WireReader::schema);
  }

  @Override
  public Vocabulary vocabulary(CancelSignal signal) {
    return ask(Call.VOCABULARY, new WireWriter(), signal, WireReader::vocabulary);
  }

  @Override
  public void ping(CancelSignal signal) {
    ask(Call.PING, new WireWriter(), signal, reader -> true);
  }

  /** Waits briefly for the server's word, so that the session's place is free on return. */
  @Override
  public void close() {
    CancelSignal signal = new CancelSignal();
    Future<?> timer = cancelAfter(FAREWELL_TIMEOUT, sockets.address(), signal);
    try (sockets) {
      ask(Call.CLOSE, new WireWriter(), signal, reader -> true);
    } catch (QueryException ignored) {
      // Closing the sockets ends the session too.
    } finally {
      timer.cancel(false);
    }
  }

  private <T> T ask(
      Call call, WireWriter request, CancelSignal signal, Function<WireReader, T> read) {
    try (Answer answer = Answer.to(call, headers, request, sockets, signal)) {
      return read.apply(answer.value());
    }
  }

  private static Map<String, String> credentials(ConnectionUrl url) {
    Optional<String> user = url.get(DriverProperty.USER);
    if (user.isEmpty()) {
      return Map.of();
    }
    String pair = user.get() + ":" + url.get(DriverProperty.PASSWORD).orElse("");
    return Map.of(
        "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
  }

  private static Future<?> cancelAfter(Duration limit, ServerAddress address, CancelSignal signal) {
    return Timers.after(
        limit,
        () ->
            signal.cancel(
                new QueryException(
                    ErrorCode.CONNECTION_FAILED,
                    "%s did not answer within %d s. Check the address, or raise connect_timeout."
                        .formatted(address, limit.toSeconds()))));
  }
}
