package dev.paceline.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.ReferenceCountUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One request, and the means to answer it: at once, or as a stream. Used by one thread at a time.
 */
public final class Exchange {
  public static final String TEXT = "text/plain; charset=utf-8";

  private static final Duration CHECK_INTERVAL = Duration.ofMillis(200);

  private final Channel channel;
  private final String method;
  private final String path;
  private final HttpHeaders headers;
  private final byte[] body;
  private final InetAddress client;
  private final Delivery delivery;
  private final Runnable onAnswered;
  private final HttpHeaders answerHeaders = new DefaultHttpHeaders();
  private @Nullable ChannelFuture lastPart;

  /** The last argument runs on the socket's event loop. */
  Exchange(Channel channel, FullHttpRequest request, Delivery delivery, Runnable onAnswered) {
    this.channel = channel;
    this.method = request.method().name();
    this.path = request.uri().split("\\?", 2)[0];
    this.headers = request.headers();
    this.body = ByteBufUtil.getBytes(request.content());
    this.client = ((InetSocketAddress) channel.remoteAddress()).getAddress();
    this.delivery = delivery;
    this.onAnswered = onAnswered;
  }

  public String method() {
    return method;
  }

  public String path() {
    return path;
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(headers.get(name));
  }

  public byte[] body() {
    return body;
  }

  public InetAddress client() {
    return client;
  }

  public Delivery delivery() {
    return delivery;
  }

  /** Sets a header of the answer, which must not have begun. */
  public void setHeader(String name, String value) {
    answerHeaders.set(name, value);
  }

  public void reply(HttpResponseStatus status, String line) {
    reply(status, TEXT, (line + "\n").getBytes(UTF_8));
  }

  /** An answer of 401 carries the challenge for basic authentication. */
  public void reply(HttpResponseStatus status, String contentType, byte[] content) {
    FullHttpResponse response = response(status, contentType, content);
    response.headers().setAll(answerHeaders);
    if (status.equals(HttpResponseStatus.UNAUTHORIZED)) {
      response
          .headers()
          .set(HttpHeaderNames.WWW_AUTHENTICATE, "Basic realm=\"Paceline\", charset=\"UTF-8\"");
    }
    sendLast(response);
  }

  /** A buffer for a part of a stream, which sending releases. */
  public ByteBuf newBuffer(int expectedBytes) {
    return channel.alloc().buffer(expectedBytes);
  }

  public boolean isStreaming() {
    return lastPart != null;
  }

  public void startStream(String contentType) {
    HttpResponse response = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
    describe(response, contentType);
    response.headers().setAll(answerHeaders);
    HttpUtil.setTransferEncodingChunked(response, true);
    lastPart = channel.write(response);
  }

  /** Queues a part of the stream, without waiting. */
  public void send(ByteBuf part) {
    lastPart = channel.writeAndFlush(new DefaultHttpContent(part));
  }

  /**
   * Waits until the operating system has taken all that was sent, or the socket has closed. This is
   * the back-pressure. The check runs every so often, and may throw to end the wait.
   */
  public void awaitSent(Runnable check) {
    while (!requireNonNull(lastPart).awaitUninterruptibly(CHECK_INTERVAL.toMillis())) {
      check.run();
    }
  }

  public void endStream(ByteBuf part) {
    sendLast(new DefaultLastHttpContent(part));
  }

  /** Breaks off a stream, so that the client cannot take what it got for the whole. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  public void abort() {
    channel.close();
  }

  static FullHttpResponse response(HttpResponseStatus status, String contentType, byte[] content) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(content));
    describe(response, contentType);
    HttpUtil.setContentLength(response, content.length);
    return response;
  }

  private static void describe(HttpResponse response, String contentType) {
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, contentType)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("x-content-type-options", "nosniff");
  }

  /** Marks the answer on the event loop, so that the client's next request cannot overtake that. */
  private void sendLast(Object message) {
    try {
      channel
          .eventLoop()
          .execute(
              () -> {
                delivery.answered();
                onAnswered.run();
                channel.writeAndFlush(message).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
              });
    } catch (RejectedExecutionException stopped) {
      ReferenceCountUtil.release(message);
    }
  }
}
