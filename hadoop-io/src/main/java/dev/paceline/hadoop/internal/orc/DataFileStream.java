package dev.paceline.hadoop.internal.orc;

import dev.paceline.formats.DataFile;
import java.io.IOException;
import org.apache.hadoop.fs.FSInputStream;

/** A file as the seekable stream that Hadoop's readers take. */
final class DataFileStream extends FSInputStream {
  private final DataFile file;
  private long position;

  DataFileStream(DataFile file) {
    this.file = file;
  }

  @Override
  public int read() throws IOException {
    return position < file.size() ? file.read(position++, 1)[0] & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    int count = (int) Math.min(length, file.size() - position);
    if (count <= 0) {
      return length == 0 ? 0 : -1;
    }
    System.arraycopy(file.read(position, count), 0, into, at, count);
    position += count;
    return count;
  }

  @Override
  public void seek(long to) {
    position = to;
  }

  @Override
  public long getPos() {
    return position;
  }

  @Override
  public boolean seekToNewSource(long target) {
    return false;
  }
}
