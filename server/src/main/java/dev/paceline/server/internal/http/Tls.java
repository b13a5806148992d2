package dev.paceline.server.internal.http;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.nio.file.Path;

/** Loads a server's identity. */
public final class Tls {
  private Tls() {}

  /** From a certificate chain and an unencrypted PKCS #8 key, both in PEM. */
  public static SslContext load(Path certificate, Path key) {
    try {
      return SslContextBuilder.forServer(certificate.toFile(), key.toFile())
          .sslProvider(SslProvider.JDK)
          .protocols("TLSv1.3", "TLSv1.2")
          .build();
    } catch (IOException | IllegalArgumentException e) {
      throw new QueryException(
          ErrorCode.IO_ERROR,
          "Cannot use %s and %s for TLS. They must be PEM files: a certificate chain, and a key"
                  .formatted(certificate, key)
              + " that starts with BEGIN PRIVATE KEY (`openssl pkcs8 -topk8 -nocrypt` makes one).",
          e);
    }
  }
}
