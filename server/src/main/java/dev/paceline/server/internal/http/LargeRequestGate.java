package dev.paceline.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Bounds the memory that the bodies of all sockets' requests take together. A large request claims
 * its declared size from its first line until it is answered. Small ones always pass, so that a
 * cancel gets through. There is one gate for each socket.
 */
final class LargeRequestGate extends ChannelDuplexHandler {
  /** How many requests of the greatest size there is room for. */
  private static final int ROOM = 16;

  private static final int SMALL_BYTES = 16 << 10;

  private final AtomicLong claimedByAll;
  private final int maxRequestBytes;
  private long claimed;
  private boolean discarding;

  LargeRequestGate(AtomicLong claimedByAll, int maxRequestBytes) {
    this.claimedByAll = claimedByAll;
    this.maxRequestBytes = maxRequestBytes;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpRequest request) {
      discarding = !claim(request);
      if (discarding) {
        refuse(context);
      }
    }
    if (discarding) {
      ReferenceCountUtil.release(message);
    } else {
      context.fireChannelRead(message);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The future is the caller's promise.
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    if (message instanceof HttpResponse response
        && response.status().codeClass() != HttpStatusClass.INFORMATIONAL) {
      release();
    }
    context.write(message, promise);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    release();
    context.fireChannelInactive();
  }

  private boolean claim(HttpRequest request) {
    if (request.decoderResult().isFailure()) {
      return true;
    }
    long bytes =
        HttpUtil.isTransferEncodingChunked(request)
            ? maxRequestBytes
            : HttpUtil.getContentLength(request, 0L);
    // One that is too large by itself is never collected.
    if (bytes <= SMALL_BYTES || bytes > maxRequestBytes) {
      return true;
    }
    if (claimedByAll.addAndGet(bytes) > (long) ROOM * maxRequestBytes) {
      claimedByAll.addAndGet(-bytes);
      return false;
    }
    claimed += bytes;
    return true;
  }

  private void release() {
    claimedByAll.addAndGet(-claimed);
    claimed = 0;
  }

  /** Not with 503, which Avatica's client would retry for ever. */
  private static void refuse(ChannelHandlerContext context) {
    byte[] message =
        "The server is at its limit of large requests at one time. Try again, or send less.\n"
            .getBytes(UTF_8);
    context
        .writeAndFlush(
            Exchange.response(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, Exchange.TEXT, message))
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }
}
