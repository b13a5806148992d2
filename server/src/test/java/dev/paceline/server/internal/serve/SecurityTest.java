package dev.paceline.server.internal.serve;

import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.jdbc.internal.wire.Call;
import dev.paceline.server.internal.auth.PasswordHash;
import dev.paceline.server.internal.auth.UserFile;
import dev.paceline.server.internal.session.Limits;
import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.FakeEngine;
import dev.paceline.server.internal.testing.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Base64;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Requests;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets in, and what a request cannot make the server do. */
class SecurityTest {
  private static final String ANA = basic("ana:sésame:1");
  private static final String BO = basic("bo:other");
  private static final AtomicBoolean TRIPPED = new AtomicBoolean();

  private final FakeEngine engine = new FakeEngine();
  @TempDir Path folder;
  private UserFile users;
  @AutoClose private TestServer server;

  /** Must never be initialised. */
  public static final class Tripwire {
    static {
      TRIPPED.set(true);
    }

    private Tripwire() {}
  }

  @BeforeEach
  void start() {
    users = new UserFile(folder.resolve("users"));
    users.put("ana", PasswordHash.of("sésame:1", 10));
    users.put("bo", PasswordHash.of("other", 10));
    server = new TestServer(engine, Limits.DEFAULT, users, null);
  }

  @ParameterizedTest
  @EnumSource
  void anOrdinaryUserAndPasswordWork(Client client) throws SQLException {
    try (Connection connection =
        DriverManager.getConnection(client.url(server.port()), "ana", "sésame:1")) {
      assertThat(rows(connection, "count 1")).containsExactly("0");
      assertThat(connection.getMetaData().getSQLKeywords()).isEqualTo("QUALIFY");
    }
    assertThat(engine.users).containsExactly("ana");
  }

  @ParameterizedTest
  @EnumSource(names = {"PROTOBUF", "JSON"})
  void avaticasBasicSchemeWorks(Client client) throws SQLException {
    String url =
        client.url(server.port()) + ";authentication=BASIC;avatica_user=bo;avatica_password=other";
    try (Connection connection = DriverManager.getConnection(url)) {
      assertThat(rows(connection, "count 1")).containsExactly("0");
    }
    assertThat(engine.users).containsExactly("bo");
  }

  @Test
  void strangersAreRefused() throws Exception {
    String url = Client.OURS.url(server.port());

    assertThat(failure(() -> DriverManager.getConnection(url))).contains("28000", "needs a user");
    assertThat(failure(() -> DriverManager.getConnection(url, "ana", "other")))
        .isEqualTo(failure(() -> DriverManager.getConnection(url, "nobody", "sésame:1")))
        .isEqualTo("28000 The user or the password is wrong.");
    assertThatThrownBy(() -> server.connect(Client.JSON)).hasMessageContaining("401");
    assertThat(server.get("/metrics")).startsWith("HTTP/1.1 401");
    assertThat(server.get("/metrics", ANA)).contains("paceline_login_failures_total 2");
    assertThat(server.get("/health")).startsWith("HTTP/1.1 200");
    assertThat(engine.users).isEmpty();
  }

  @Test
  void aChangedPasswordAppliesWithoutARestart() throws IOException {
    assertThat(server.get("/metrics", BO)).startsWith("HTTP/1.1 200");

    users.put("bo", PasswordHash.of("new", 10));

    assertThat(server.get("/metrics", BO)).startsWith("HTTP/1.1 401");
    assertThat(server.get("/metrics", basic("bo:new"))).startsWith("HTTP/1.1 200");
  }

  @Test
  void aConnectionBelongsToItsUser() throws IOException {
    String open = "{'request':'openConnection','connectionId':'c'}";
    String create = "{'request':'createStatement','connectionId':'c'}";
    assertThat(server.post(open, ANA)).startsWith("HTTP/1.1 200");

    assertThat(server.post(create)).startsWith("HTTP/1.1 401");
    assertThat(server.post(create, BO)).contains("does not know this connection");
    assertThat(server.post(open, BO)).contains("id is taken");
    server.post("{'request':'closeConnection','connectionId':'c'}", BO);

    assertThat(server.post(create, ANA)).startsWith("HTTP/1.1 200").contains("\"statementId\":1");
  }

  @ParameterizedTest
  @CsvSource({
    "Host: pages.example, 403",
    "Host: localhost.pages.example:80, 403",
    "Host: 127.0.0.1.pages.example, 403",
    "Origin: http://pages.example, 403",
    "Origin: http://localhost:1, 403",
    "Origin: null, 403",
    "Host: [::1]:8765, 200",
    "Host: 127.0.0.1, 200"
  })
  void pagesOfOtherOriginsAreKeptOut(String header, int status) throws IOException {
    assertThat(server.get("/health", header)).startsWith("HTTP/1.1 " + status);
    assertThat(server.post("{'request':'openConnection','connectionId':'c'}", header, ANA))
        .startsWith("HTTP/1.1 " + status);
  }

  @Test
  void aRequestCannotNameAClass() throws IOException {
    String name = SecurityTest.class.getName() + "$Tripwire";
    String json =
        "{'request':'execute','statementHandle':{'connectionId':'c','id':1,'signature':"
            + "{'cursorFactory':{'style':'RECORD','clazz':'%s'}}}}".formatted(name);
    var execute = Requests.ExecuteRequest.newBuilder();
    var handle = execute.getStatementHandleBuilder().setConnectionId("c");
    handle.getSignatureBuilder().getCursorFactoryBuilder().setClassName("no.such.Class");
    Common.WireMessage protobuf =
        Common.WireMessage.newBuilder()
            .setName(Requests.ExecuteRequest.class.getName())
            .setWrappedMessage(execute.build().toByteString())
            .build();

    assertThat(server.post(json, ANA)).contains("names a class");
    assertThat(TRIPPED).isFalse();
    // Had the server looked for the class, it would have called the request malformed.
    assertThat(server.http("POST /", protobuf.toByteArray(), ANA))
        .contains("does not know this connection");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "null", "{", "{'request':'fetch','offset':[]}", "\n!org.nonsense", "[[[[["})
  void aMalformedRequestGetsAMessageAndNoTrace(String body) throws IOException {
    assertThat(server.post(body, ANA))
        .contains("not a well-formed")
        .doesNotContain("\tat ", ".java");
    assertThat(server.http("POST " + Call.OPEN.path(), body.getBytes(UTF_8), ANA))
        .contains("is malformed");
    assertThat(server.post(body)).startsWith("HTTP/1.1 401");
  }

  private static String basic(String pair) {
    return "Authorization: Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }
}
