package dev.paceline.server.internal.serve;

import static dev.paceline.server.internal.testing.FakeEngine.await;
import static dev.paceline.server.internal.testing.Jdbc.eventually;
import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.inBackground;
import static dev.paceline.server.internal.testing.Jdbc.rows;
import static dev.paceline.server.internal.testing.Jdbc.update;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.server.internal.session.Limits;
import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.FakeEngine;
import dev.paceline.server.internal.testing.TestServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Limits, expiry, stopping, and what an operator can see. */
class LimitsTest {
  private static final String ENDLESS = "count " + Long.MAX_VALUE;

  private final FakeEngine engine = new FakeEngine();

  @AutoClose
  private final TestServer server =
      new TestServer(engine, TestServer.limits(2, 4, 1, 1, Duration.ZERO), null, null);

  @ParameterizedTest
  @EnumSource
  void connectionsAreLimited(Client client) throws SQLException {
    Connection first = server.connect(client);
    Connection second = server.connect(client);

    assertThat(failure(() -> server.connect(client))).startsWith("54000").contains("2 connections");
    first.close();
    server.connect(client).close();
    second.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"OURS", "JSON"})
  void openStatementsAreLimited(Client client) throws SQLException {
    try (Connection connection = server.connect(client)) {
      for (int open = 0; open < 4; open++) {
        connection.createStatement().executeQuery(ENDLESS);
      }

      assertThat(failure(() -> rows(connection, "count 1"))).contains("54000", "4 open statements");
    }
  }

  @Test
  void queriesQueueAndThenAreRefused() throws Exception {
    try (Connection connection = server.connect(Client.OURS)) {
      Future<Integer> running = inBackground(() -> update(connection, "gate"));
      await(engine.started);
      Statement impatient = connection.createStatement();
      Future<String> cancelled = inBackground(() -> failure(() -> impatient.execute("insert")));
      eventually(() -> server.load().queued() == 1);
      impatient.cancel();
      eventually(() -> server.load().queued() == 0);
      Future<List<String>> queued = inBackground(() -> rows(connection, "count 1"));
      eventually(() -> server.load().queued() == 1);

      assertThat(failure(() -> rows(connection, "count 1"))).contains("54000", "server is busy");
      assertThat(update(connection, "kill query 1")).isEqualTo(1);
      engine.gate.complete(true);

      assertThat(running.get()).isEqualTo(1);
      assertThat(queued.get()).containsExactly("0");
      assertThat(cancelled.get()).startsWith("57014");
      assertThat(engine.writes).hasValue(0);
    }
  }

  @Test
  void aRequestThatIsTooLargeIsRefused() throws SQLException {
    try (Connection connection = server.connect(Client.OURS)) {
      assertThat(failure(() -> rows(connection, " ".repeat(5 << 20))))
          .startsWith("54000")
          .contains("limit of 1048576 bytes");
      assertThat(rows(connection, "count 1")).containsExactly("0");
    }
  }

  @Test
  void largeRequestsShareALimitThatSmallOnesPass() throws Exception {
    String large = "count 1" + " ".repeat(100_000);
    List<Socket> unfinished = new ArrayList<>();
    try (Connection connection = server.connect(Client.OURS)) {
      while (unfinished.size() < 16) {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        unfinished.add(socket);
        String head = "POST / HTTP/1.1\r\nContent-Length: 1048576\r\nExpect: 100-continue\r\n\r\n";
        socket.getOutputStream().write(head.getBytes(UTF_8));
        assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).endsWith("100");
      }

      assertThat(failure(() -> rows(connection, large)))
          .startsWith("54000")
          .contains("large requests");
      assertThat(rows(connection, "count 1")).containsExactly("0");

      for (Socket socket : unfinished) {
        socket.close();
      }
      eventually(() -> !server.http("POST /", new byte[100_000]).contains("large requests"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void anExpiredResultIsAnErrorAndNotAnEnd(Client client) throws Exception {
    try (Connection connection = server.connect(client)) {
      ResultSet result = connection.createStatement().executeQuery(ENDLESS);

      eventually(
          () -> {
            server.letTimePass(Duration.ofMinutes(11));
            return server.load().openQueries() == 0;
          });

      await(engine.stopped);
      assertThat(failure(() -> rows(result))).startsWith("57014").contains("went unread");
    }
  }

  @ParameterizedTest
  @EnumSource
  void anIdleConnectionExpires(Client client) throws Exception {
    try (Connection connection = server.connect(client)) {
      server.letTimePass(Duration.ofHours(7));
      assertThat(rows(connection, "count 1")).containsExactly("0");
      server.letTimePass(Duration.ofHours(7));
      assertThat(server.load().connections()).isEqualTo(1);

      server.letTimePass(Duration.ofHours(2));

      await(engine.sessionsClosed);
      assertThat(failure(() -> rows(connection, "count 1"))).contains("08006", "idle for too long");
    }
  }

  @Test
  void theStockClientCanReconnectByItself() throws Exception {
    String url = Client.PROTOBUF.url(server.port()) + ";transparent_reconnection=true";
    try (Connection connection = DriverManager.getConnection(url)) {
      server.letTimePass(Duration.ofDays(1));
      eventually(() -> server.load().connections() == 0);

      assertThat(rows(connection, "count 1")).containsExactly("0");
    }
  }

  @Test
  void aFullServerDropsAConnectionThatWasAbandoned() throws SQLException {
    server.connect(Client.JSON);
    server.letTimePass(Duration.ofMinutes(11));
    try (Connection recent = server.connect(Client.JSON);
        Connection newcomer = server.connect(Client.OURS)) {
      assertThat(rows(recent, "count 1")).isEqualTo(rows(newcomer, "count 1"));
    }
  }

  @Test
  void stoppingLetsARunningQueryFinishAndRefusesNewOnes() throws Exception {
    TestServer patient =
        new TestServer(engine, TestServer.limits(2, 4, 2, 1, Duration.ofMinutes(1)), null, null);
    try (Connection connection = patient.connect(Client.OURS);
        Connection other = patient.connect(Client.OURS)) {
      assertThat(other.isValid(30)).isTrue();
      Future<Integer> running = inBackground(() -> update(connection, "gate"));
      await(engine.started);

      Future<?> stopped = inBackground(Executors.callable(patient::close));
      eventually(() -> !other.isValid(30));
      assertThat(failure(() -> rows(other, "count 1"))).contains("shutting down");
      engine.gate.complete(true);

      assertThat(running.get()).isEqualTo(1);
      stopped.get();
    }
  }

  @Test
  void stoppingCancelsWhatOutlastsTheGrace() throws Exception {
    try (Connection connection = server.connect(Client.OURS)) {
      Future<String> outcome = inBackground(() -> failure(() -> rows(connection, "block")));
      await(engine.started);

      server.close();

      assertThat(outcome.get()).isEqualTo("08006 The server is shutting down.");
    }
  }

  @Test
  void aTakenPortIsExplained() {
    InetSocketAddress taken =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port());
    Server.Options options =
        new Server.Options(taken, null, null, Limits.DEFAULT, line -> {}, System::nanoTime);

    assertThatThrownBy(() -> new Server(engine, options))
        .hasMessageContainingAll("Port " + server.port(), "already in use", "--port");
  }

  @Test
  void eachQueryIsOneLineWithoutItsLiteralsAndIsCounted() throws Exception {
    try (Connection connection = server.connect(Client.OURS)) {
      rows(connection, "count 3 \"it's\" -- hunter2\n\t'hunter2''s'\r\n/* hunter2 */ x");
      assertThat(server.nextLogLine())
          .matches(
              "\\S+Z user=anonymous outcome=ok state=00000 rows=3 ms=\\d+"
                  + " sql=count 3 \"it's\" '\\?' x");
      failure(() -> rows(connection, "fail 0"));
      assertThat(server.nextLogLine()).contains("outcome=failed state=22012");

      assertThat(server.get("/health")).startsWith("HTTP/1.1 200");
      assertThat(server.get("/metrics").lines())
          .contains(
              "paceline_connections 1",
              "paceline_rows_total 3",
              "paceline_queries_total{outcome=\"ok\"} 1",
              "paceline_queries_total{outcome=\"failed\"} 1",
              "# TYPE paceline_query_duration_seconds histogram",
              "paceline_query_duration_seconds_count 2");
    }
  }
}
