package dev.paceline.formats;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** One version of a file, on this machine or in another store. Used by one thread. */
public interface DataFile {
  /** What messages call the file. */
  String name();

  /** The number of stored bytes. */
  long size();

  /** The stored bytes of a range. Throws {@link EOFException} unless it lies inside the file. */
  byte[] read(long position, int length) throws IOException;

  /** The same, into the start of an array that the caller has. */
  default void read(long position, int length, byte[] into) throws IOException {
    System.arraycopy(read(position, length), 0, into, 0, length);
  }

  /** All bytes from the start, unpacked if the file is packed with gzip, Zstandard or bzip2. */
  InputStream open() throws IOException;
}
