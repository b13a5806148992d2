package dev.paceline.jdbc.internal.remote;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * One socket that carries HTTP requests in turn.
 *
 * <p>The JDK's clients will not do: the old one resends requests by itself and cannot be closed
 * while it reads, and the new one cannot be closed at all on Java 17 and adds threads and a slow
 * start. One thread at a time uses this; any may close it, which ends a waiting read at once.
 */
final class HttpSocket implements AutoCloseable {
  private static final int MAX_LINE = 8192;
  private static final int MAX_HEADERS = 100;

  private final ServerAddress address;
  private final Socket plain = new Socket();
  private InputStream in = InputStream.nullInputStream();
  private OutputStream out = OutputStream.nullOutputStream();
  private boolean chunked;
  private boolean firstChunk;
  private boolean keepAlive;

  /** The bytes left in the present chunk, or in all of a body that has none. */
  private long left;

  /** The start of a response. */
  record Head(int status, String contentType) {}

  HttpSocket(ServerAddress address) {
    this.address = address;
  }

  /** Sends a request, connecting first if need be, and waits for the response to start. */
  Head post(String path, Map<String, String> headers, byte[] body) throws IOException {
    if (!plain.isConnected()) {
      connect();
    }
    StringBuilder head = new StringBuilder("POST " + path + " HTTP/1.1\r\n");
    head.append("Host: ").append(address).append("\r\n");
    headers.forEach((name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
    head.append("Content-Length: ").append(body.length).append("\r\n\r\n");
    out.write(head.toString().getBytes(ISO_8859_1));
    out.write(body);
    out.flush();
    return readHead();
  }

  /** Reads up to {@code length} bytes of the body, and fewer only at its end. */
  int read(byte[] into, int length) throws IOException {
    int done = 0;
    while (done < length && hasMore()) {
      int count = in.read(into, done, (int) Math.min(length - done, left));
      if (count < 0) {
        throw closedByServer();
      }
      done += count;
      left -= count;
    }
    return done;
  }

  /** Passes the end of the response, and says whether another request may follow. */
  boolean finish() {
    try {
      return !hasMore() && keepAlive;
    } catch (IOException e) {
      return false;
    }
  }

  /** Limits each later wait for bytes. Zero is no limit. */
  void setPatience(Duration limit) throws IOException {
    plain.setSoTimeout((int) limit.toMillis());
  }

  boolean isClosed() {
    return plain.isClosed();
  }

  /** Closes beneath TLS, whose own farewell could wait. */
  @Override
  public void close() {
    try {
      plain.close();
    } catch (IOException ignored) {
      // The socket is of no more use either way.
    }
  }

  private void connect() throws IOException {
    plain.setTcpNoDelay(true);
    plain.setKeepAlive(true);
    plain.connect(
        new InetSocketAddress(address.host(), address.port()), (int) address.timeout().toMillis());
    setPatience(address.timeout());
    Socket socket = address.secure(plain);
    setPatience(Duration.ZERO);
    in = new BufferedInputStream(socket.getInputStream());
    out = new BufferedOutputStream(socket.getOutputStream());
  }

  private Head readHead() throws IOException {
    String status = readLine();
    if (!status.startsWith("HTTP/1.") || status.length() < 12) {
      throw notHttp();
    }
    Map<String, String> headers = new HashMap<>();
    for (String line = readLine(); !line.isEmpty(); line = readLine()) {
      String[] parts = line.toLowerCase(Locale.ROOT).split(":", 2);
      if (parts.length < 2 || headers.size() > MAX_HEADERS) {
        throw notHttp();
      }
      headers.put(parts[0], parts[1].strip());
    }
    chunked = "chunked".equals(headers.get("transfer-encoding"));
    firstChunk = true;
    keepAlive = !"close".equals(headers.get("connection"));
    left = chunked ? 0 : parse(headers.getOrDefault("content-length", "0"), 10);
    return new Head(
        (int) parse(status.substring(9, 12), 10), headers.getOrDefault("content-type", ""));
  }

  private boolean hasMore() throws IOException {
    if (left == 0 && chunked) {
      if (!firstChunk) {
        readLine();
      }
      firstChunk = false;
      left = parse(readLine(), 16);
      if (left == 0) {
        chunked = false;
        readLine();
      }
    }
    return left > 0;
  }

  private String readLine() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw closedByServer();
      }
      if (line.length() == MAX_LINE) {
        throw notHttp();
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }

  private static long parse(String digits, int radix) throws IOException {
    try {
      return Long.parseUnsignedLong(digits, radix);
    } catch (NumberFormatException e) {
      throw notHttp();
    }
  }

  private static IOException closedByServer() {
    return new EOFException("the server closed the connection");
  }

  private static IOException notHttp() {
    return new IOException("the answer is not HTTP");
  }
}
