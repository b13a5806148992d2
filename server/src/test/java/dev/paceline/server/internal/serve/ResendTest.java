package dev.paceline.server.internal.serve;

import static dev.paceline.server.internal.testing.FakeEngine.await;
import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.inBackground;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.FakeEngine;
import dev.paceline.server.internal.testing.FlakyProxy;
import dev.paceline.server.internal.testing.Jdbc;
import dev.paceline.server.internal.testing.TestServer;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The stock client sends a request again, unasked, when its socket breaks. */
class ResendTest {
  private final FakeEngine engine = new FakeEngine();
  @AutoClose private final TestServer server = new TestServer(engine);
  @AutoClose private FlakyProxy proxy;

  @BeforeEach
  void startProxy() throws IOException {
    proxy = new FlakyProxy(server.port());
  }

  @ParameterizedTest
  @EnumSource(names = {"PROTOBUF", "JSON"})
  void aResentWriteRunsOnceButARepeatedOneRunsAgain(Client client) throws SQLException {
    try (Connection connection = DriverManager.getConnection(client.url(proxy.port()))) {
      Statement statement = connection.createStatement();
      proxy.loseNextAnswer();
      assertThat(statement.executeUpdate("insert")).isEqualTo(1);
      assertThat(engine.writes).hasValue(1);

      statement.executeUpdate("insert");
      statement.executeUpdate("insert");
      assertThat(engine.writes).hasValue(3);

      PreparedStatement prepared = connection.prepareStatement("insert");
      prepared.addBatch();
      prepared.addBatch();
      proxy.loseNextAnswer();
      assertThat(prepared.executeBatch()).containsExactly(1, 1);
      assertThat(engine.writes).hasValue(5);
    }
  }

  @Test
  void aRequestThatIsResentWhileItRunsGetsTheFirstOnesAnswer() throws Exception {
    try (Connection connection = DriverManager.getConnection(Client.JSON.url(proxy.port()))) {
      Future<Integer> count = inBackground(() -> Jdbc.update(connection, "gate"));
      await(engine.started);

      proxy.breakAllSockets();
      engine.gate.complete(true);

      assertThat(count.get()).isEqualTo(1);
      assertThat(engine.started.availablePermits()).isZero();
    }
  }

  @Test
  void aClientThatUsesANewSocketEachTimeMayRepeatAWrite() throws IOException {
    server.post("{'request':'openConnection','connectionId':'c'}");
    server.post("{'request':'createStatement','connectionId':'c'}");
    for (int time = 0; time < 3; time++) {
      server.post(
          "{'request':'prepareAndExecute','connectionId':'c','statementId':1,'sql':'insert'}");
    }

    assertThat(engine.writes).hasValue(3);
  }

  @ParameterizedTest
  @EnumSource(names = {"PROTOBUF", "JSON"})
  void aLostFrameIsReplayed(Client client) throws SQLException {
    try (Connection connection = DriverManager.getConnection(client.url(proxy.port()))) {
      ResultSet result = connection.createStatement().executeQuery("count 2050");
      long expected = 0;
      while (result.next()) {
        assertThat(result.getLong(1)).isEqualTo(expected);
        if (expected++ % FakeEngine.BATCH_ROWS == 60 && expected < 2000) {
          proxy.loseNextAnswer();
        }
      }
      assertThat(expected).isEqualTo(2050);
    }
  }

  @Test
  void ourDriverReportsALostAnswerAndDoesNotResend() throws SQLException {
    try (Connection connection = DriverManager.getConnection(Client.OURS.url(proxy.port()))) {
      proxy.loseNextAnswer();

      assertThat(failure(() -> Jdbc.update(connection, "insert"))).startsWith("08006");
      assertThat(engine.writes).hasValue(1);
    }
  }
}
