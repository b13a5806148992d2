package dev.paceline.jdbc.internal.remote;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.ConnectionUrl;
import dev.paceline.jdbc.internal.service.DriverProperty;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Where a server is, and how to reach it.
 *
 * @param tls null for plain HTTP
 */
record ServerAddress(String host, int port, @Nullable SSLSocketFactory tls, Duration timeout) {
  private static final int DEFAULT_TIMEOUT_SECONDS = 30;
  private static final Pattern LOCATION =
      Pattern.compile("//([\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?/?");

  static ServerAddress of(ConnectionUrl url) {
    Matcher location = LOCATION.matcher(url.location());
    if (!location.matches() || port(location) > 65_535) {
      throw invalid("A server's URL is jdbc:paceline://host:port, with properties as ;name=value.");
    }
    return new ServerAddress(location.group(1), port(location), tls(url), timeout(url));
  }

  /** Starts TLS on a connected socket if it is asked for, and checks the server's name. */
  Socket secure(Socket socket) throws IOException {
    if (tls == null) {
      return socket;
    }
    String name = host.startsWith("[") ? host.substring(1, host.length() - 1) : host;
    SSLSocket secured = (SSLSocket) tls.createSocket(socket, name, port, true);
    SSLParameters parameters = secured.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secured.setSSLParameters(parameters);
    secured.startHandshake();
    return secured;
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }

  private static int port(Matcher location) {
    String port = location.group(2);
    return port == null ? ConnectionUrl.DEFAULT_PORT : Integer.parseInt(port);
  }

  private static Duration timeout(ConnectionUrl url) {
    Optional<String> stated = url.get(DriverProperty.CONNECT_TIMEOUT);
    if (stated.isEmpty()) {
      int general = DriverManager.getLoginTimeout();
      return Duration.ofSeconds(general > 0 ? general : DEFAULT_TIMEOUT_SECONDS);
    }
    if (!stated.get().matches("[1-9]\\d{0,5}")) {
      throw invalid("connect_timeout takes a number of seconds, not '" + stated.get() + "'.");
    }
    return Duration.ofSeconds(Long.parseLong(stated.get()));
  }

  private static @Nullable SSLSocketFactory tls(ConnectionUrl url) {
    Optional<String> certificates = url.get(DriverProperty.SSL_CERTIFICATE);
    String ssl = url.get(DriverProperty.SSL).orElse(Boolean.toString(certificates.isPresent()));
    if (ssl.equalsIgnoreCase("false")) {
      return null;
    }
    if (!ssl.equalsIgnoreCase("true")) {
      throw invalid("ssl is true or false, not '" + ssl + "'.");
    }
    return certificates.isPresent()
        ? trusting(certificates.get())
        : (SSLSocketFactory) SSLSocketFactory.getDefault();
  }

  private static SSLSocketFactory trusting(String file) {
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate trusted : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("trusted-" + store.size(), trusted);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException | InvalidPathException e) {
      throw invalid("Cannot read ssl_certificate " + file + ". It must be a PEM file.");
    }
  }

  private static QueryException invalid(String message) {
    return new QueryException(ErrorCode.CONNECTION_FAILED, message);
  }
}
