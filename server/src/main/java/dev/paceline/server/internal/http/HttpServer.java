package dev.paceline.server.internal.http;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Accepts sockets and hands each complete request to a handler. The event loops only move bytes:
 * the handler runs on a worker thread, of which each socket occupies at most one.
 */
public final class HttpServer implements AutoCloseable {
  private static final int MAX_EVENT_LOOPS = 4;
  private static final Duration WORKER_KEEP_ALIVE = Duration.ofSeconds(10);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(2);

  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(
          Math.min(MAX_EVENT_LOOPS, Runtime.getRuntime().availableProcessors()),
          new DefaultThreadFactory("paceline-io", true),
          NioIoHandler.newFactory());
  private final ExecutorService workers =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          WORKER_KEEP_ALIVE.toSeconds(),
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          new DefaultThreadFactory("paceline-request", true),
          new ThreadPoolExecutor.DiscardPolicy());
  private final ChannelGroup sockets = new DefaultChannelGroup(GlobalEventExecutor.INSTANCE);
  private final AtomicLong largeRequestBytes = new AtomicLong();
  private final Channel listener;

  /**
   * How to listen.
   *
   * @param tls null for plain HTTP
   */
  public record Options(
      InetSocketAddress address, @Nullable SslContext tls, int maxRequestBytes, int maxSockets) {}

  /** Starts listening. The handler must answer every exchange, and throw nothing. */
  public HttpServer(Options options, Consumer<Exchange> handler) {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel socket) {
                    accept(socket, options, handler);
                  }
                })
            .bind(options.address())
            .awaitUninterruptibly();
    listener = bound.channel();
    if (!bound.isSuccess()) {
      close();
      throw cannotListen(options.address(), bound.cause());
    }
  }

  public int port() {
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  /** Refuses new sockets, and leaves the open ones be. */
  public void stopAccepting() {
    if (listener.isOpen()) {
      listener.close().awaitUninterruptibly();
    }
  }

  /** Gives handlers a moment to send their last words, then closes every socket. */
  @Override
  public void close() {
    stopAccepting();
    workers.shutdown();
    try {
      workers.awaitTermination(CLOSE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    loops
        .shutdownGracefully(0, CLOSE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
        .awaitUninterruptibly();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  private void accept(SocketChannel socket, Options options, Consumer<Exchange> handler) {
    sockets.add(socket);
    if (sockets.size() > options.maxSockets()) {
      socket.close();
      return;
    }
    if (options.tls() != null) {
      socket.pipeline().addLast(options.tls().newHandler(socket.alloc()));
    }
    socket
        .pipeline()
        .addLast(
            new HttpServerCodec(),
            new HttpServerKeepAliveHandler(),
            new LargeRequestGate(largeRequestBytes, options.maxRequestBytes()),
            new BoundedAggregator(options.maxRequestBytes()),
            new RequestDispatcher(handler, workers));
  }

  private static QueryException cannotListen(InetSocketAddress address, Throwable cause) {
    String place = address.getHostString() + ":" + address.getPort();
    return new QueryException(
        ErrorCode.IO_ERROR,
        String.valueOf(cause.getMessage()).contains("in use")
            ? "Port %d on %s is already in use. Stop what is using it, or choose another --port."
                .formatted(address.getPort(), address.getHostString())
            : "Cannot listen on %s: %s. Check --host and --port."
                .formatted(place, cause.getMessage()),
        cause);
  }
}
