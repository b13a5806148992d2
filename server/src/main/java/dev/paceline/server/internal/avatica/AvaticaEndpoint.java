package dev.paceline.server.internal.avatica;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.server.internal.auth.Credentials;
import dev.paceline.server.internal.auth.Logins;
import dev.paceline.server.internal.http.Exchange;
import dev.paceline.server.internal.session.Failures;
import dev.paceline.server.internal.session.ServedSession;
import dev.paceline.server.internal.session.Sessions;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.avatica.AvaticaSeverity;
import org.apache.calcite.avatica.remote.Service;
import org.jspecify.annotations.Nullable;

/**
 * Answers stock Avatica clients, and keeps each connection to its owner.
 *
 * <p>A client may log in with HTTP's basic scheme, and must then do so on every request. Or it may
 * give JDBC's ordinary user and password as it connects; its random connection id is then the
 * secret that proves its later requests.
 */
public final class AvaticaEndpoint {
  private static final int MIN_SECRET_ID_LENGTH = 32;
  private static final int MAX_ID_LENGTH = 256;

  private final Sessions sessions;
  private final Logins logins;
  private final Map<String, ConnectionState> connections = new ConcurrentHashMap<>();

  public AvaticaEndpoint(Sessions sessions, Logins logins) {
    this.sessions = sessions;
    this.logins = logins;
  }

  /** Errors go out with status 500, the only one besides 200 whose body the stock client reads. */
  public void serve(Exchange exchange) throws IOException {
    Caller caller = Caller.of(exchange);
    Encoding encoding = caller.encoding();
    try {
      byte[] answer = encoding.serialize(answer(exchange, caller));
      exchange.reply(HttpResponseStatus.OK, encoding.contentType(), answer);
    } catch (RuntimeException | Error e) {
      QueryException error = Failures.explain(e);
      exchange.reply(
          error.code() == ErrorCode.AUTHENTICATION_FAILED
              ? HttpResponseStatus.UNAUTHORIZED
              : HttpResponseStatus.INTERNAL_SERVER_ERROR,
          encoding.contentType(),
          encoding.serialize(describe(error)));
    }
  }

  private Service.Response answer(Exchange exchange, Caller caller) {
    Service.Request request = parse(exchange, caller.encoding());
    if (request instanceof Service.OpenConnectionRequest open) {
      return open(open, exchange);
    }
    ConnectionState connection = ownConnection(Routes.connectionId(request), exchange);
    if (connection != null) {
      connection.session().touch();
      return Routes.answer(request, connection, caller);
    }
    if (request instanceof Service.CloseConnectionRequest) {
      return new Service.CloseConnectionResponse(ConnectionState.RPC);
    }
    if (request instanceof Service.CloseStatementRequest) {
      return new Service.CloseStatementResponse(ConnectionState.RPC);
    }
    throw new UnknownConnection();
  }

  private Service.Request parse(Exchange exchange, Encoding encoding) {
    try {
      return requireNonNull(encoding.parse(exchange.body()));
    } catch (IOException | RuntimeException | AssertionError e) {
      logins.identify(exchange);
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "The request is not a well-formed Avatica message in JSON or protobuf, or names a"
              + " class.");
    }
  }

  /** Another user's connection is treated as one that does not exist. */
  private @Nullable ConnectionState ownConnection(String id, Exchange exchange) {
    ConnectionState connection = connections.get(id);
    Optional<Credentials> given = Credentials.of(exchange);
    if (!logins.areRequired()
        || (connection != null && connection.wasOpenedWith(given.map(logins::fingerprint)))) {
      return connection;
    }
    String user = logins.identify(exchange.client(), given);
    return connection != null && connection.session().user().equals(user) ? connection : null;
  }

  /** Opening one's own connection again changes nothing, as the request may be a resent one. */
  private Service.Response open(Service.OpenConnectionRequest request, Exchange exchange) {
    Map<String, String> properties = new HashMap<>();
    requireNonNullElse(request.info, Map.<String, String>of())
        .forEach(
            (name, value) -> properties.put(name.toLowerCase(Locale.ROOT), String.valueOf(value)));
    String name = requireNonNullElse(properties.remove("user"), "");
    String password = requireNonNullElse(properties.remove("password"), "");
    Optional<Credentials> basic = Credentials.of(exchange);
    Optional<Credentials> ordinary =
        name.isEmpty() ? Optional.empty() : Optional.of(new Credentials(name, password));
    String user = logins.identify(exchange.client(), basic.or(() -> ordinary));

    String id = requireNonNullElse(request.connectionId, "");
    int minLength = logins.areRequired() && basic.isEmpty() ? MIN_SECRET_ID_LENGTH : 1;
    if (id.length() < minLength || id.length() > MAX_ID_LENGTH) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT, "Use a random UUID as the connection id.");
    }
    ServedSession session = sessions.open(user, new RequestedSettings(Map.of(), properties));
    ConnectionState opened =
        new ConnectionState(id, session, basic.map(logins::fingerprint), sessions.limits());
    ConnectionState earlier = connections.putIfAbsent(id, opened);
    session.onClose(() -> connections.remove(id, opened));
    if (earlier != null) {
      session.close();
      if (!earlier.session().user().equals(user)) {
        throw new QueryException(ErrorCode.PERMISSION_DENIED, "This connection id is taken.");
      }
    }
    return new Service.OpenConnectionResponse(ConnectionState.RPC);
  }

  /**
   * The message also stands where stack traces would, since that is all that the stock client shows
   * of an error while preparing.
   */
  private static Service.Response describe(QueryException error) {
    return new Service.ErrorResponse(
        List.of(error.getMessage()),
        error.getMessage(),
        error instanceof UnknownConnection
            ? Service.ErrorResponse.MISSING_CONNECTION_ERROR_CODE
            : 0,
        error.code().sqlState(),
        AvaticaSeverity.ERROR,
        ConnectionState.RPC);
  }

  /** Has a code of its own, upon which a client with transparent_reconnection connects again. */
  private static final class UnknownConnection extends QueryException {
    UnknownConnection() {
      super(ErrorCode.CONNECTION_FAILED, ServedSession.gone().getMessage());
    }
  }
}
