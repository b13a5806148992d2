package dev.paceline.rdd.internal.io;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** A scratch file being written, chunk by chunk. A chunk is readable once appended. One thread. */
public final class ScratchFile implements AutoCloseable {
  private final ScratchSpace space;
  private final Path path;
  private final String writer;
  private final OutputStream out;
  private long length;

  ScratchFile(ScratchSpace space, Path path, String writer) throws IOException {
    this.space = space;
    this.path = path;
    this.writer = writer;
    // Not a channel's stream, which keeps a native copy of the largest array for each thread.
    // Appending, because ext4 forces a file to the disk if it was opened by truncation.
    this.out = new FileOutputStream(PrivateFiles.createEmpty(path).toFile(), /* append= */ true);
  }

  public Path path() {
    return path;
  }

  public long length() {
    return length;
  }

  /** Writes {@code chunk}, unless it is on disk already, and returns its stand-in. */
  public ElementChunk append(ElementChunk chunk, Codec codec) {
    if (chunk instanceof ElementChunk.OnDisk) {
      return chunk;
    }
    return append(chunk.encoded(codec), chunk.count());
  }

  /** Writes the encoded form of {@code count} elements. */
  public ElementChunk.OnDisk append(byte[] bytes, int count) {
    try {
      space.grow(path, bytes.length, writer);
      FaultPoint.WRITE_SCRATCH.reach(path);
      out.write(bytes);
    } catch (IOException e) {
      throw space.failure(writer, e);
    }
    long offset = length;
    length += bytes.length;
    return new ElementChunk.OnDisk(
        path, offset, bytes.length, ElementChunk.checksumOf(bytes), count);
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw space.failure(writer, e);
    }
  }

  /** Closes and deletes the file. */
  public void discard() {
    try {
      close();
    } finally {
      space.delete(path);
    }
  }
}
