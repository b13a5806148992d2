package dev.paceline.rdd.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;

/**
 * The UTF-8 lines that start within a split, ended by LF, CRLF or CR. It works on bytes, since a
 * {@code Reader} cannot tell at which byte a line starts.
 */
final class LineReader implements Iterator<String>, AutoCloseable {
  private static final int BUFFER_BYTES = 64 << 10;
  private static final int MAX_LINE_BYTES = 1 << 30;
  private static final long ONES = 0x0101010101010101L;
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final FileSplit split;
  private final InputStream in;
  private long end;
  private byte[] buffer = new byte[BUFFER_BYTES];
  private long bufferOffset;
  private int position;
  private int limit;
  private boolean exhausted;

  LineReader(FileSplit split) throws IOException {
    this.split = split;
    this.end = split.isGzip() ? Long.MAX_VALUE : split.end();
    // From one byte early, the first line is the rest of one that belongs to the split before.
    this.bufferOffset = Math.max(0, split.start() - 1);
    this.in = split.open(bufferOffset);
  }

  /** Moves to the first line of the split. */
  void start() {
    fill();
    int mark = BYTE_ORDER_MARK.length;
    if (split.start() > 0) {
      skipPast(findLineEnd());
    } else if (limit >= mark && Arrays.equals(buffer, 0, mark, BYTE_ORDER_MARK, 0, mark)) {
      position = mark;
      // The first line is this split's, even if the split ends within the mark.
      end = Math.max(end, mark + 1);
    }
  }

  @Override
  public boolean hasNext() {
    if (bufferOffset + position < end && (position < limit || fill())) {
      return true;
    }
    close();
    return false;
  }

  @Override
  public String next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    int lineEnd = findLineEnd();
    String line = new String(buffer, position, lineEnd - position, StandardCharsets.UTF_8);
    skipPast(lineEnd);
    return line;
  }

  /** Buffers the whole of the current line, and returns the index of what ends it. */
  private int findLineEnd() {
    int length = 0;
    do {
      int found = findBreak(position + length);
      length = found - position;
      if (found < limit) {
        return found;
      }
    } while (fill());
    return limit;
  }

  private int findBreak(int from) {
    int i = from;
    while (i < limit) {
      if (i + Long.BYTES <= limit) {
        // Flags the first of eight bytes that is below 14, as both kinds of line break are.
        long word = (long) LONGS.get(buffer, i);
        long low = (word - ONES * ('\r' + 1)) & ~word & (ONES << 7);
        i += Long.numberOfTrailingZeros(low) >>> 3;
        if (low == 0) {
          continue;
        }
      }
      if (buffer[i] == '\n' || buffer[i] == '\r') {
        return i;
      }
      i++;
    }
    return limit;
  }

  private void skipPast(int lineEnd) {
    position = lineEnd;
    if (position < limit
        && buffer[position++] == '\r'
        && (position < limit || fill())
        && buffer[position] == '\n') {
      position++;
    }
  }

  /** Reads more bytes behind those from {@code position} on, and returns whether there were any. */
  private boolean fill() {
    if (exhausted) {
      return false;
    }
    int kept = limit - position;
    try {
      if (kept == MAX_LINE_BYTES) {
        throw new IOException("it has a line of more than 1 GB");
      }
      byte[] target = kept == buffer.length ? new byte[2 * kept] : buffer;
      System.arraycopy(buffer, position, target, 0, kept);
      buffer = target;
      bufferOffset += position;
      position = 0;
      limit = kept + in.readNBytes(buffer, kept, buffer.length - kept);
    } catch (IOException e) {
      throw split.cannotRead(e);
    }
    exhausted = limit < buffer.length;
    return limit > kept;
  }

  /** Also drops the buffer, as one task may read thousands of splits in turn. */
  @Override
  public void close() {
    exhausted = true;
    buffer = new byte[0];
    position = 0;
    limit = 0;
    try {
      in.close();
    } catch (IOException e) {
      throw split.cannotRead(e);
    }
  }
}
