package dev.paceline.jdbc.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.ipc.ArrowStream;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.wire.Call;
import dev.paceline.jdbc.internal.wire.Frame;
import dev.paceline.jdbc.internal.wire.WireReader;
import dev.paceline.jdbc.internal.wire.WireWriter;
import java.io.EOFException;
import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The frames that answer one call. It holds a socket until it has been read to its end or is
 * closed; a cancel closes that socket, which is how the server learns of it.
 */
final class Answer implements AutoCloseable {
  /** An answer that is all but over is worth finishing, to keep its socket. */
  private static final Duration LINGER = Duration.ofMillis(20);

  private static final int MAX_REFUSAL_BYTES = 1000;

  private final SocketPool pool;
  private final HttpSocket socket;
  private final CancelSignal signal;
  private final ReentrantLock reading = new ReentrantLock();
  private final AtomicBoolean released = new AtomicBoolean();
  private ByteBuffer payload = ByteBuffer.allocate(256);
  private boolean complete;

  private Answer(SocketPool pool, CancelSignal signal) {
    this.pool = pool;
    this.socket = pool.take();
    this.signal = signal;
    signal.onCancel(reason -> socket.close());
  }

  static Answer to(
      Call call,
      Map<String, String> headers,
      WireWriter body,
      SocketPool pool,
      CancelSignal signal) {
    Answer answer = new Answer(pool, signal);
    try {
      HttpSocket.Head head = answer.socket.post(call.path(), headers, body.toBytes());
      if (!head.contentType().equals(Call.CONTENT_TYPE)) {
        throw answer.refusal(head);
      }
      return answer;
    } catch (IOException e) {
      throw answer.failure(e);
    }
  }

  /** Reads the value that every answer starts with. It is good until the next read. */
  WireReader value() {
    if (nextFrame() != Frame.VALUE) {
      throw failure(new IOException("the answer has no value"));
    }
    return new WireReader(payload);
  }

  /** The next batch, or null at the end. */
  @Nullable Batch batch() {
    if (complete || nextFrame() == Frame.END) {
      return null;
    }
    try {
      return ArrowStream.read(payload).batches().get(0);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    boolean reusable = false;
    if (!released.get() && reading.tryLock()) {
      try {
        socket.setPatience(LINGER);
        reusable = !released.get() && readFrame() == Frame.END && socket.finish();
        socket.setPatience(Duration.ZERO);
      } catch (IOException e) {
        reusable = false;
      } finally {
        reading.unlock();
      }
    }
    release(reusable);
  }

  private Frame nextFrame() {
    reading.lock();
    try {
      if (released.get()) {
        throw new IOException("the result was closed");
      }
      Frame frame = readFrame();
      complete = frame == Frame.END;
      if (complete || frame == Frame.ERROR) {
        release(socket.finish());
      }
      if (frame == Frame.ERROR) {
        throw new WireReader(payload).error();
      }
      return frame;
    } catch (IOException e) {
      throw failure(e);
    } finally {
      reading.unlock();
    }
  }

  private Frame readFrame() throws IOException {
    fill(Frame.HEADER_BYTES);
    Frame frame = Frame.of(payload.get());
    fill(payload.getInt());
    return frame;
  }

  private void fill(int length) throws IOException {
    if (length > payload.capacity()) {
      payload = ByteBuffer.allocate(Capacity.grown(payload.capacity(), length));
    }
    if (length < 0 || socket.read(payload.array(), length) < length) {
      throw new EOFException("the answer was cut off");
    }
    payload.clear().limit(length);
  }

  private void release(boolean reusable) {
    if (released.compareAndSet(false, true)) {
      signal.onCancel(null);
      pool.release(socket, reusable);
    }
  }

  /**
   * What stops a request before it is read as a call, here or at a proxy, answers in plain HTTP.
   */
  private QueryException refusal(HttpSocket.Head head) throws IOException {
    byte[] body = new byte[MAX_REFUSAL_BYTES];
    String text = new String(body, 0, socket.read(body, body.length), UTF_8).strip();
    release(false);
    return new QueryException(
        head.status() == 413 ? ErrorCode.LIMIT_EXCEEDED : ErrorCode.CONNECTION_FAILED,
        "%s answered with HTTP status %d. %s"
            .formatted(
                pool.address(),
                head.status(),
                head.contentType().startsWith("text/plain") ? text : "Is it a Paceline server?"));
  }

  private QueryException failure(IOException cause) {
    release(false);
    QueryException cancelled = signal.reason();
    if (cancelled != null) {
      return cancelled;
    }
    String problem = cause instanceof UnknownHostException ? "unknown host" : cause.getMessage();
    return new QueryException(
        ErrorCode.CONNECTION_FAILED,
        "The connection to %s failed: %s. Check that the server is running there, and that the URL"
                .formatted(pool.address(), problem)
            + " has ssl=true if and only if the server uses TLS.",
        cause);
  }
}
