package dev.paceline.jdbc.internal.remote;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;

/** The sockets of one session: one for each call in progress, and a few kept for the next. */
final class SocketPool implements AutoCloseable {
  private static final int MAX_IDLE = 2;

  /**
   * Servers and proxies drop idle sockets, and a request is never sent twice, so keep none long.
   */
  private static final Duration SHELF_LIFE = Duration.ofSeconds(30);

  private final ServerAddress address;
  private final Deque<Idle> idle = new ArrayDeque<>();
  private final Set<HttpSocket> open = new HashSet<>();
  private boolean closed;

  private record Idle(HttpSocket socket, long sinceNanos) {}

  SocketPool(ServerAddress address) {
    this.address = address;
  }

  ServerAddress address() {
    return address;
  }

  synchronized HttpSocket take() {
    if (closed) {
      throw new QueryException(ErrorCode.CONNECTION_FAILED, "The connection is closed.");
    }
    for (Idle next = idle.poll(); next != null; next = idle.poll()) {
      if (System.nanoTime() - next.sinceNanos() < SHELF_LIFE.toNanos()) {
        return next.socket();
      }
      release(next.socket(), false);
    }
    HttpSocket socket = new HttpSocket(address);
    open.add(socket);
    return socket;
  }

  synchronized void release(HttpSocket socket, boolean reusable) {
    if (reusable && !socket.isClosed() && idle.size() < MAX_IDLE) {
      idle.push(new Idle(socket, System.nanoTime()));
    } else {
      open.remove(socket);
      socket.close();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    open.forEach(HttpSocket::close);
    open.clear();
    idle.clear();
  }
}
