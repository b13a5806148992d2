package dev.paceline.formats.internal.source;

import dev.paceline.rdd.internal.lineage.Task;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;

/**
 * One version of a data file.
 *
 * @param uri unlike a path as text, it survives a locale that cannot spell the file's name
 * @param name what messages call the file
 */
public record SourceFile(String uri, String name, FileStamp stamp) implements Serializable {
  public Path path() {
    return Path.of(java.net.URI.create(uri));
  }

  /** On a cluster's executor, throws if the file is not there at all. */
  public boolean isCurrent() {
    Optional<String> executor = Task.remoteExecutor();
    try {
      FileStamp now = FileStamp.of(path());
      // Each machine numbers the devices that it mounts in its own way.
      return executor.isEmpty()
          ? now.equals(stamp)
          : now.size() == stamp.size() && now.modifiedNanos() == stamp.modifiedNanos();
    } catch (IOException e) {
      if (executor.isPresent()) {
        throw FileErrors.of(path().toString(), e);
      }
      return false;
    }
  }

  /**
   * Reads the stored bytes from an offset on. The stream opens the file anew for each read, so one
   * that is set aside or abandoned holds no descriptor; callers ask for large blocks.
   */
  InputStream open(long offset, ReadProgress progress) {
    Path path = path();
    return new BlockStream() {
      private long position = offset;

      @Override
      public int read(byte[] into, int at, int length) throws IOException {
        if (length == 0 || position >= stamp.size()) {
          return length == 0 ? 0 : -1;
        }
        // A channel copies through a direct buffer as large as the request.
        int wanted = (int) Math.min(Math.min(length, 1 << 20), stamp.size() - position);
        try (FileChannel channel = FileChannel.open(path)) {
          int count = channel.read(ByteBuffer.wrap(into, at, wanted), position);
          position += Math.max(0, count);
          progress.add(Math.max(0, count));
          return count;
        }
      }
    };
  }
}
