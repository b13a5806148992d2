package dev.paceline.server.internal.arrow;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ipc.ArrowStream;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.wire.Call;
import dev.paceline.jdbc.internal.wire.Frame;
import dev.paceline.jdbc.internal.wire.WireWriter;
import dev.paceline.server.internal.http.Exchange;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Streams the frames of one answer. It holds at most one batch that the client has not taken. */
final class FrameWriter {
  /** Bounds what either side must hold of a result, unless a single row is larger. */
  private static final long MAX_BATCH_BYTES = 4 << 20;

  private static final int SCHEMA_BYTES_PER_COLUMN = 256;

  private final Exchange exchange;

  FrameWriter(Exchange exchange) {
    this.exchange = exchange;
  }

  void value(WireWriter value) {
    started().send(frame(Frame.VALUE, value.toBytes()));
  }

  /** Waits while the client is behind, unless the signal ends the wait. */
  void rows(Schema schema, Batch batch, CancelSignal signal) {
    Batch compact = withoutLargeDictionaries(batch);
    int rows = compact.rowCount();
    long pieces = compact.sizeInBytes() / MAX_BATCH_BYTES + 1;
    int step = (int) ((rows + pieces - 1) / pieces);
    for (int from = 0; from < rows; from += step) {
      signal.check();
      Batch piece = withoutLargeDictionaries(compact.slice(from, Math.min(rows, from + step)));
      exchange.send(encode(schema, piece));
      exchange.awaitSent(signal::check);
    }
  }

  void end() {
    started().endStream(frame(Frame.END, new byte[0]));
  }

  void error(QueryException error) {
    started().endStream(frame(Frame.ERROR, new WireWriter().error(error).toBytes()));
  }

  private Exchange started() {
    if (!exchange.isStreaming()) {
      exchange.startStream(Call.CONTENT_TYPE);
    }
    return exchange;
  }

  private ByteBuf frame(Frame frame, byte[] payload) {
    return exchange
        .newBuffer(Frame.HEADER_BYTES + payload.length)
        .writeByte(frame.tag())
        .writeInt(payload.length)
        .writeBytes(payload);
  }

  private ByteBuf encode(Schema schema, Batch batch) {
    long expected = batch.sizeInBytes() + SCHEMA_BYTES_PER_COLUMN * (schema.size() + 2L);
    ByteBuf buffer = exchange.newBuffer((int) Math.min(expected, 2 * MAX_BATCH_BYTES));
    try {
      buffer.writeByte(Frame.BATCH.tag()).writeInt(0);
      new ArrowStream(schema, List.of(batch)).writeTo(new ByteBufOutputStream(buffer));
      return buffer.setInt(1, buffer.readableBytes() - Frame.HEADER_BYTES).retain();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      buffer.release();
    }
  }

  /** A few rows of a table would otherwise carry all of its dictionary. */
  private static Batch withoutLargeDictionaries(Batch batch) {
    return batch.withoutDictionaries(entries -> entries.length() > batch.rowCount());
  }
}
