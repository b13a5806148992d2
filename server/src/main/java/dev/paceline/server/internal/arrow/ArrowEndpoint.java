package dev.paceline.server.internal.arrow;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.jdbc.internal.wire.Call;
import dev.paceline.jdbc.internal.wire.WireReader;
import dev.paceline.jdbc.internal.wire.WireWriter;
import dev.paceline.server.internal.auth.Logins;
import dev.paceline.server.internal.http.Exchange;
import dev.paceline.server.internal.session.Failures;
import dev.paceline.server.internal.session.ServedSession;
import dev.paceline.server.internal.session.Sessions;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Answers the {@link Call}s of our driver. The password is checked once, as a session opens; from
 * then on its random token proves that a call is its owner's.
 */
public final class ArrowEndpoint {
  private final Sessions sessions;
  private final Logins logins;
  private final Map<String, ServedSession> byToken = new ConcurrentHashMap<>();

  public ArrowEndpoint(Sessions sessions, Logins logins) {
    this.sessions = sessions;
    this.logins = logins;
  }

  public void serve(Exchange exchange) {
    FrameWriter out = new FrameWriter(exchange);
    WireReader request = new WireReader(ByteBuffer.wrap(exchange.body()));
    try {
      Call call = Call.at(exchange.path()).orElseThrow(ArrowEndpoint::unknownCall);
      if (call == Call.OPEN) {
        open(exchange, request, out);
      } else {
        ServedSession session =
            exchange.header(Call.SESSION_HEADER).map(byToken::get).orElseThrow(ServedSession::gone);
        answer(call, session, request, out, exchange.delivery().untilCutOff());
        out.end();
      }
    } catch (RuntimeException | Error e) {
      out.error(Failures.explain(e));
    }
  }

  /** Leaves the answer open. Its socket and the session each end the other. */
  private void open(Exchange exchange, WireReader request, FrameWriter out) {
    String user = logins.identify(exchange);
    ServedSession session = sessions.open(user, request.settings());
    String token = UUID.randomUUID().toString();
    byToken.put(token, session);
    out.value(new WireWriter().text(token).text(session.version().text()));
    session.onClose(
        () -> {
          byToken.remove(token);
          out.end();
        });
    exchange.delivery().onCutOff(session::close);
  }

  private static void answer(
      Call call, ServedSession session, WireReader request, FrameWriter out, CancelSignal signal) {
    WireWriter value = new WireWriter();
    switch (call) {
      case EXECUTE -> {
        stream(session.execute(request.command(), signal), out, signal);
        return;
      }
      case COUNT_PARAMETERS -> value.number(session.countParameters(request.text(), signal));
      case DESCRIBE -> value.description(session.describe(request.text(), signal));
      case TABLES -> value.tables(session.tables(signal));
      case COLUMNS -> value.schema(session.columns(request.text(), signal));
      case VOCABULARY -> value.vocabulary(session.vocabulary(signal));
      case PING -> session.ping(signal);
      case CLOSE -> session.close();
      case OPEN -> throw unknownCall();
    }
    out.value(value);
  }

  private static void stream(Cursor cursor, FrameWriter out, CancelSignal signal) {
    try (cursor) {
      out.value(new WireWriter().heading(cursor.heading()));
      for (Batch batch = cursor.next(); batch != null; batch = cursor.next()) {
        out.rows(cursor.heading().schema().orElseThrow(), batch, signal);
      }
    }
  }

  private static QueryException unknownCall() {
    return new QueryException(
        ErrorCode.CONNECTION_FAILED,
        "This server does not know the driver's request. Use the driver of version "
            + Version.CURRENT.text()
            + ".");
  }
}
