package dev.paceline.formats.internal.export;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The place that COPY writes to, on this machine or in another store. */
public interface Destination {
  /** Makes the one file there appear whole, in place of any earlier one. */
  void writeFile(AtomicFile.Content content) throws IOException;

  /** The names in the folder there, hidden ones left out; none if it does not exist. */
  List<String> entries() throws IOException;

  /** Starts a hidden folder beside it, to be filled and then published. */
  Draft draft() throws IOException;

  /** A folder in the making. Closing it deletes whatever was not published. */
  interface Draft extends Closeable {
    void write(String relativePath, AtomicFile.Content content) throws IOException;

    /** Puts the draft in the destination's place, all at once. */
    void replace() throws IOException;

    /** Moves one of its files into the folder. */
    void add(String relativePath) throws IOException;
  }

  static Destination local(Path path) {
    return new LocalDestination(path);
  }

  static Destination remote(String url) {
    return new RemoteDestination(url.replaceFirst("/+$", ""));
  }
}
