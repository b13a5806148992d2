package dev.paceline.formats.internal.source;

import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * A file's bytes from an offset up to the size that it was listed with. The file is opened anew for
 * each read, so a stream that is set aside or abandoned holds no descriptor; callers ask for large
 * blocks.
 */
abstract sealed class StoredBytes extends BlockStream {
  private final long size;
  private final ReadProgress progress;
  private long position;

  private StoredBytes(long offset, long size, ReadProgress progress) {
    this.position = offset;
    this.size = size;
    this.progress = progress;
  }

  @Override
  public final int read(byte[] into, int at, int length) throws IOException {
    if (length == 0 || position >= size) {
      return length == 0 ? 0 : -1;
    }
    int count = read(position, into, at, (int) Math.min(length, size - position));
    if (count <= 0) {
      return -1;
    }
    position += count;
    progress.add(count);
    return count;
  }

  /** Returns how many bytes it has read, which is none only if the file has shrunk. */
  abstract int read(long position, byte[] into, int at, int length) throws IOException;

  /** A file on this machine. */
  static final class Local extends StoredBytes {
    /** A channel copies through a direct buffer as large as the request. */
    private static final int MAX_READ_BYTES = 1 << 20;

    private final Path path;

    Local(Path path, long offset, long size, ReadProgress progress) {
      super(offset, size, progress);
      this.path = path;
    }

    @Override
    int read(long position, byte[] into, int at, int length) throws IOException {
      try (FileChannel channel = FileChannel.open(path)) {
        return channel.read(ByteBuffer.wrap(into, at, Math.min(length, MAX_READ_BYTES)), position);
      }
    }
  }

  /**
   * A file in a {@link RemoteStore}. Opening one takes round trips, so the further a stream has
   * come, the more it reads ahead.
   */
  static final class Remote extends StoredBytes {
    private static final int MAX_AHEAD_BYTES = 4 << 20;

    private final String url;
    private final long start;
    private ByteBuffer ahead = ByteBuffer.allocate(0);

    Remote(String url, long offset, long size, ReadProgress progress) {
      super(offset, size, progress);
      this.url = url;
      this.start = offset;
    }

    @Override
    int read(long position, byte[] into, int at, int length) throws IOException {
      if (ahead.hasRemaining()) {
        int count = Math.min(ahead.remaining(), length);
        ahead.get(into, at, count);
        return count;
      }
      try (InputStream in = RemoteStore.get().open(url, position)) {
        int count = in.readNBytes(into, at, length);
        ahead =
            ByteBuffer.wrap(in.readNBytes((int) Math.min(MAX_AHEAD_BYTES, (position - start) / 2)));
        return count;
      }
    }
  }
}
