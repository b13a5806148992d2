package dev.paceline.server.internal.testing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Passes loopback sockets on to a test's server, and breaks them when told to. */
public final class FlakyProxy implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final AtomicBoolean loseNextAnswer = new AtomicBoolean();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  public FlakyProxy(int serverPort) throws IOException {
    threads.execute(() -> accept(serverPort));
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** The server will send its next answer, but the client will only see its socket close. */
  public void loseNextAnswer() {
    loseNextAnswer.set(true);
  }

  public void breakAllSockets() throws IOException {
    for (Socket socket : List.copyOf(sockets)) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    breakAllSockets();
    threads.shutdown();
  }

  private void accept(int serverPort) {
    try {
      while (true) {
        Socket client = listener.accept();
        Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
        client.setTcpNoDelay(true);
        server.setTcpNoDelay(true);
        sockets.addAll(List.of(client, server));
        threads.execute(() -> copy(client, server, new AtomicBoolean()));
        threads.execute(() -> copy(server, client, loseNextAnswer));
      }
    } catch (IOException | RejectedExecutionException expected) {
      // The proxy was closed.
    }
  }

  private static void copy(Socket from, Socket to, AtomicBoolean lose) {
    byte[] bytes = new byte[1 << 16];
    try (from;
        to) {
      for (int count; (count = from.getInputStream().read(bytes)) > 0 && !lose.getAndSet(false); ) {
        to.getOutputStream().write(bytes, 0, count);
      }
    } catch (IOException expected) {
      // The other direction closed the sockets.
    }
  }
}
