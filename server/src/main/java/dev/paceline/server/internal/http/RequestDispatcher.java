package dev.paceline.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes one socket's requests to the workers, one at a time, and closes it when it falls silent.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
final class RequestDispatcher extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final Duration FIRST_REQUEST_TIMEOUT = Duration.ofSeconds(30);

  /** Long, as a client that has paused may still have the end of an answer to read. */
  private static final Duration NEXT_REQUEST_TIMEOUT = Duration.ofMinutes(30);

  private final Consumer<Exchange> handler;
  private final Executor workers;
  private @Nullable Delivery latest;
  private @Nullable Future<?> silence;

  RequestDispatcher(Consumer<Exchange> handler, Executor workers) {
    this.handler = handler;
    this.workers = workers;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    closeAfter(FIRST_REQUEST_TIMEOUT, context);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
    stopTimer();
    if (latest != null && !latest.isAnswered()) {
      context.close();
    } else if (request.decoderResult().isFailure()) {
      byte[] message = "This is not a well-formed HTTP request.\n".getBytes(UTF_8);
      context
          .writeAndFlush(Exchange.response(HttpResponseStatus.BAD_REQUEST, Exchange.TEXT, message))
          .addListener(ChannelFutureListener.CLOSE);
    } else {
      dispatch(context, request);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    stopTimer();
    if (latest != null) {
      latest.socketClosed(workers);
    }
  }

  /** A reset or a failed handshake: the client's matter, which must not fill the log. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }

  private void dispatch(ChannelHandlerContext context, FullHttpRequest request) {
    if (latest != null) {
      latest.followedUp();
    }
    latest = new Delivery();
    Exchange exchange =
        new Exchange(
            context.channel(), request, latest, () -> closeAfter(NEXT_REQUEST_TIMEOUT, context));
    workers.execute(() -> handler.accept(exchange));
  }

  private void closeAfter(Duration timeout, ChannelHandlerContext context) {
    stopTimer();
    if (context.channel().isActive()) {
      silence =
          context.executor().schedule(() -> context.close(), timeout.toSeconds(), TimeUnit.SECONDS);
    }
  }

  private void stopTimer() {
    if (silence != null) {
      silence.cancel(false);
    }
  }
}
