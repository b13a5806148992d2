package dev.paceline.server.internal.serve;

import static dev.paceline.server.internal.testing.FakeEngine.await;
import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.inBackground;
import static dev.paceline.server.internal.testing.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.FakeEngine;
import dev.paceline.server.internal.testing.FlakyProxy;
import dev.paceline.server.internal.testing.TestServer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results arrive whole or fail, and work stops when nobody wants it. */
class StreamingTest {
  private static final String ENDLESS = "count " + Long.MAX_VALUE;

  private final FakeEngine engine = new FakeEngine();
  @AutoClose private final TestServer server = new TestServer(engine);

  @ParameterizedTest
  @EnumSource
  void everyRowArrivesOnceAndInOrder(Client client) throws SQLException {
    try (Connection connection = server.connect(client)) {
      for (int count : List.of(0, 1, 100, 1000, 2500)) {
        assertThat(rows(connection, "count " + count))
            .isEqualTo(IntStream.range(0, count).mapToObj(Integer::toString).toList());
      }
    }
    assertThat(engine.threads).isNotEmpty().allMatch(name -> name.startsWith("paceline-request"));
  }

  @ParameterizedTest
  @EnumSource
  void aFailureInMidResultIsNotAnEnd(Client client) throws SQLException {
    try (Connection connection = server.connect(client)) {
      assertThat(failure(() -> rows(connection, "fail 2500"))).isEqualTo("22012 Divided by zero.");
      assertThat(failure(() -> rows(connection, "crash 2500")))
          .startsWith("XX000")
          .doesNotContain("secret", "FakeEngine");
      assertThat(rows(connection, "count 1")).containsExactly("0");
    }
  }

  @Test
  void aFailedResultKeepsFailing() throws SQLException {
    try (Connection connection = server.connect(Client.OURS)) {
      ResultSet result = connection.createStatement().executeQuery("fail 1");
      assertThat(result.next()).isTrue();
      assertThat(failure(result::next)).startsWith("22012");
      assertThat(failure(result::next)).startsWith("22012");
    }
  }

  @Test
  void anUnreadResultWaitsWhileItsConnectionServesOthers() throws Exception {
    try (Connection connection = server.connect(Client.OURS)) {
      ResultSet endless = connection.createStatement().executeQuery(ENDLESS);
      long made;
      do {
        made = engine.rowsMade.get();
        for (int other = 0; other < 20; other++) {
          assertThat(rows(connection, "count 0")).isEmpty();
        }
        assertThat(made * Long.BYTES).as("bytes in flight").isLessThan(64 << 20);
      } while (made != engine.rowsMade.get());
      engine.stopped.drainPermits();

      assertThat(endless.next()).isTrue();
      endless.close();
      await(engine.stopped);
    }
  }

  @Test
  void cancelStopsTheWorkAndLeavesTheStatementUsable() throws Exception {
    try (Connection connection = server.connect(Client.OURS)) {
      Statement statement = connection.createStatement();
      Future<String> outcome = inBackground(() -> failure(() -> statement.execute("block")));
      await(engine.started);

      statement.cancel();

      assertThat(outcome.get()).startsWith("57014");
      await(engine.stopped);
      assertThat(server.nextLogLine()).contains("outcome=cancelled");
      assertThat(rows(statement.executeQuery("count 1"))).containsExactly("0");
      statement.cancel();
      assertThat(rows(statement.executeQuery("count 1"))).containsExactly("0");
    }
  }

  @Test
  void cancelEndsAResultThatIsBeingRead() throws Exception {
    try (Connection connection = server.connect(Client.OURS)) {
      Statement statement = connection.createStatement();
      ResultSet result = statement.executeQuery(ENDLESS);

      statement.cancel();

      assertThat(failure(result::next)).startsWith("57014");
      await(engine.stopped);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"block", ENDLESS})
  void aTimeoutStopsTheWork(String sql) throws Exception {
    try (Connection connection = server.connect(Client.OURS)) {
      Statement statement = connection.createStatement();
      statement.setQueryTimeout(1);

      assertThatThrownBy(
              () -> {
                ResultSet result = statement.executeQuery(sql);
                while (result.next()) {}
              })
          .isInstanceOf(SQLTimeoutException.class);
      await(engine.stopped);
    }
  }

  @Test
  void aNetworkTimeoutClosesTheConnection() throws Exception {
    Connection connection = server.connect(Client.OURS);
    connection.setNetworkTimeout(Runnable::run, 50);

    assertThat(failure(() -> rows(connection, "block"))).startsWith("08006");
    assertThat(connection.isClosed()).isTrue();
    await(engine.sessionsClosed);
  }

  @Test
  void aVanishedClientFreesItsQueryAndSession() throws Exception {
    try (FlakyProxy proxy = new FlakyProxy(server.port());
        Connection connection = DriverManager.getConnection(Client.OURS.url(proxy.port()))) {
      Future<String> outcome = inBackground(() -> failure(() -> rows(connection, "block")));
      await(engine.started);

      proxy.breakAllSockets();

      await(engine.stopped);
      await(engine.sessionsClosed);
      assertThat(outcome.get()).startsWith("08006");
      assertThat(connection.isValid(30)).isFalse();
    }
  }

  @Test
  void aVanishedStockClientFreesItsQuery() throws Exception {
    Future<?> outcome;
    try (FlakyProxy proxy = new FlakyProxy(server.port())) {
      Connection connection = DriverManager.getConnection(Client.JSON.url(proxy.port()));
      outcome = inBackground(() -> rows(connection, "block"));
      await(engine.started);
    }

    await(engine.stopped);
    assertThatThrownBy(outcome::get).isInstanceOf(ExecutionException.class);
  }
}
