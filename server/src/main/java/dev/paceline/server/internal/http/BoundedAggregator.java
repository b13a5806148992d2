package dev.paceline.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;

/**
 * Collects a request's body, and says so if it is too large. The rest of such a body is discarded
 * as it comes, since a client that is still sending would not see the answer on a closed socket.
 */
final class BoundedAggregator extends HttpObjectAggregator {
  BoundedAggregator(int maxBytes) {
    super(maxBytes);
  }

  @Override
  protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
    String message =
        "The request is larger than the server's limit of %d bytes. Send shorter SQL or smaller"
                .formatted(maxContentLength())
            + " batches.\n";
    context
        .writeAndFlush(
            Exchange.response(
                HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE,
                Exchange.TEXT,
                message.getBytes(UTF_8)))
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }
}
