package dev.paceline.columnar.internal.ipc;

import dev.paceline.columnar.internal.Spares;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/**
 * The bytes of a file. It lends native buffers, which the system fills in one copy; a buffer on the
 * heap would be zeroed, filled through a native one, and left as garbage the size of the column.
 */
record FileSource(FileChannel file, long size) implements ByteSource {
  private static final int MIN_LENT_BYTES = 1 << 18;
  private static final int MAX_LENT_BYTES = 1 << 22;

  private static final Spares<ByteBuffer> SPARE = new Spares<>();

  @Override
  public ByteBuffer read(long position, long length) throws IOException {
    ByteSource.checkRange(position, length, size);
    return fill(ByteBuffer.allocate((int) length), position, (int) length);
  }

  @Override
  public ByteBuffer borrow(long position, long length) throws IOException {
    if (length > MAX_LENT_BYTES) {
      return read(position, length);
    }
    ByteSource.checkRange(position, length, size);
    ByteBuffer buffer = SPARE.take();
    if (buffer == null || buffer.capacity() < length) {
      buffer =
          ByteBuffer.allocateDirect(
              Math.max(MIN_LENT_BYTES, Integer.highestOneBit(2 * (int) length - 1)));
    }
    return fill(buffer.clear(), position, (int) length);
  }

  @Override
  public void giveBack(ByteBuffer borrowed) {
    if (borrowed.isDirect()) {
      SPARE.keep(borrowed);
    }
  }

  private ByteBuffer fill(ByteBuffer bytes, long position, int length) throws IOException {
    while (bytes.position() < length) {
      // The JDK keeps a native buffer for each thread, as large as its largest read.
      bytes.limit(bytes.position() + Math.min(MAX_LENT_BYTES, length - bytes.position()));
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new DamagedDataException("it is cut short");
      }
    }
    return bytes.flip().order(ByteOrder.LITTLE_ENDIAN);
  }
}
