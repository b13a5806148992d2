package dev.paceline.server.internal.avatica;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.server.internal.session.Failures;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.Meta;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a result into Avatica's frames, for one thread at a time. It keeps the latest frame, which a
 * client asks for again if its answer was lost. After a failure, every call fails.
 */
final class FrameReader implements AutoCloseable {
  /** What clients ask for if nobody has chosen. It is too few to be quick. */
  private static final int DEFAULT_FETCH_SIZE = 100;

  private static final int LARGE_FRAME_ROWS = 10_000;
  private static final long MAX_FRAME_BYTES = 4 << 20;
  private static final int BYTES_PER_VALUE = 16;

  private final Cursor cursor;
  private final Schema schema;
  private Batch batch = new Batch(List.of(), 0);
  private int row;
  private long delivered;
  private Meta.@Nullable Frame latest;
  private @Nullable QueryException failure;

  FrameReader(Cursor cursor) {
    this.cursor = cursor;
    this.schema = cursor.heading().schema().orElseThrow();
  }

  /**
   * The frame that starts at an offset. A stated size is honoured. Otherwise a frame is large, but
   * does not wait for more rows than the default.
   */
  Meta.Frame frame(long offset, int fetchSize, Encoding encoding) {
    if (failure != null) {
      throw failure;
    }
    if (latest != null && offset == latest.offset && offset != delivered) {
      return latest;
    }
    if (offset != delivered) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "Cannot fetch from row %d: the result is at row %d, and goes only forwards."
              .formatted(offset, delivered));
    }
    boolean stated = fetchSize > 0 && fetchSize != DEFAULT_FETCH_SIZE;
    try {
      latest =
          stated
              ? read(fetchSize, fetchSize, MAX_FRAME_BYTES, encoding)
              : read(DEFAULT_FETCH_SIZE, LARGE_FRAME_ROWS, MAX_FRAME_BYTES, encoding);
      return latest;
    } catch (RuntimeException | Error e) {
      failure = Failures.explain(e);
      close();
      throw failure;
    }
  }

  /** All rows as one frame, for a listing. */
  Meta.Frame whole(Encoding encoding) {
    return read(Integer.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE, encoding);
  }

  @Override
  public void close() {
    cursor.close();
  }

  private Meta.Frame read(int worthWaitingFor, int maxRows, long maxBytes, Encoding encoding) {
    List<Object> rows = new ArrayList<>();
    long bytes = 0;
    boolean done = false;
    while (!done && rows.size() < maxRows && bytes < maxBytes) {
      if (row < batch.rowCount()) {
        List<@Nullable Object> values = new ArrayList<>(schema.size());
        for (int column = 0; column < schema.size(); column++) {
          Object value =
              AvaticaValues.forFrame(batch.column(column), schema.field(column), row, encoding);
          bytes += BYTES_PER_VALUE + (value instanceof String text ? text.length() : 0);
          values.add(value);
        }
        rows.add(values);
        row++;
      } else if (rows.size() < worthWaitingFor) {
        done = !advance();
      } else {
        break;
      }
    }
    Meta.Frame frame = Meta.Frame.create(delivered, done, rows);
    delivered += rows.size();
    return frame;
  }

  private boolean advance() {
    Batch next = cursor.next();
    batch = next == null ? new Batch(List.of(), 0) : next;
    row = 0;
    return next != null;
  }
}
