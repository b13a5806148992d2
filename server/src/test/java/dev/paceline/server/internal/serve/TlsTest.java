package dev.paceline.server.internal.serve;

import static dev.paceline.server.internal.testing.Jdbc.failure;
import static dev.paceline.server.internal.testing.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.QueryException;
import dev.paceline.server.internal.http.Tls;
import dev.paceline.server.internal.session.Limits;
import dev.paceline.server.internal.testing.FakeEngine;
import dev.paceline.server.internal.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  private static final String PASSWORD = "changeit";

  @TempDir static Path folder;
  @AutoClose static TestServer server;

  @BeforeAll
  static void start() throws Exception {
    List<String> keytool =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
    String options = "-genkeypair -keyalg EC -alias k -dname CN=test -ext san=dns:localhost";
    keytool.addAll(List.of(options.split(" ", -1)));
    keytool.addAll(List.of("-keystore", file("store.p12").toString(), "-storepass", PASSWORD));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(file("store.p12").toFile(), PASSWORD.toCharArray());
    writePem("cert.pem", "CERTIFICATE", store.getCertificate("k").getEncoded());
    writePem("key.pem", "PRIVATE KEY", store.getKey("k", PASSWORD.toCharArray()).getEncoded());
    server =
        new TestServer(
            new FakeEngine(), Limits.DEFAULT, null, Tls.load(file("cert.pem"), file("key.pem")));
  }

  @Test
  void bothDriversConnect() throws SQLException {
    String stock =
        "jdbc:avatica:remote:url=https://localhost:%d;truststore=%s;truststore_password=%s"
            .formatted(server.port(), file("store.p12"), PASSWORD);
    for (String url : List.of(ours("localhost", ";ssl_certificate=" + file("cert.pem")), stock)) {
      try (Connection connection = DriverManager.getConnection(url)) {
        assertThat(rows(connection, "count 5000")).hasSize(5000);
      }
    }
  }

  @Test
  void anUntrustedOrMisnamedServerIsRefusedAndSoIsPlainHttp() {
    for (String url :
        List.of(
            ours("localhost", ";ssl=true"),
            ours("127.0.0.1", ";ssl_certificate=" + file("cert.pem")),
            ours("localhost", ""))) {
      assertThat(failure(() -> DriverManager.getConnection(url))).startsWith("08006");
    }
  }

  @Test
  void aFileThatIsNoKeyIsExplained() {
    assertThatThrownBy(() -> Tls.load(file("cert.pem"), file("cert.pem")))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining("BEGIN PRIVATE KEY");
  }

  private static String ours(String host, String properties) {
    return "jdbc:paceline://" + host + ":" + server.port() + properties;
  }

  private static Path file(String name) {
    return folder.resolve(name);
  }

  private static void writePem(String name, String kind, byte[] bytes) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(bytes);
    Files.writeString(
        file(name), "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n".formatted(kind, body));
  }
}
