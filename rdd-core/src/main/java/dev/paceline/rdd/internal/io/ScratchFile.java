package dev.paceline.rdd.internal.io;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** A scratch file being written, chunk by chunk. A chunk is readable once appended. One thread. */
public final class ScratchFile implements AutoCloseable {
  private final Path path;
  private final OutputStream out;
  private long length;

  ScratchFile(Path path) throws IOException {
    this.path = path;
    this.out = new FileOutputStream(path.toFile());
  }

  public Path path() {
    return path;
  }

  public long length() {
    return length;
  }

  /** Writes {@code chunk}, unless it is on disk already, and returns its stand-in. */
  public Chunk append(Chunk chunk, Codec codec) {
    if (chunk instanceof Chunk.OnDisk) {
      return chunk;
    }
    byte[] bytes = chunk.encoded(codec);
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
    long offset = length;
    length += bytes.length;
    return new Chunk.OnDisk(path, offset, bytes.length, Chunk.checksumOf(bytes), chunk.count());
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw cannotWrite(path, e);
    }
  }

  /** Closes and deletes the file. */
  public void discard() {
    try {
      close();
    } finally {
      Folders.deleteQuietly(path);
    }
  }

  static UncheckedIOException cannotWrite(Path place, IOException cause) {
    return new UncheckedIOException(
        "Cannot write scratch data to %s (%s). Free some space there, or choose another folder."
            .formatted(place, cause.getMessage()),
        cause);
  }
}
