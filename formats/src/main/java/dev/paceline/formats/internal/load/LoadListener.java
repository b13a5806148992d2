package dev.paceline.formats.internal.load;

/** Hears how the parsing of a table's files is going. */
@FunctionalInterface
public interface LoadListener {
  LoadListener NONE = (location, bytesDone, bytesTotal) -> {};

  /**
   * Called often, from any thread but never from two at once for one load, and only if a file has
   * to be parsed. The last call has {@code bytesDone == bytesTotal}, even if the load failed.
   */
  void progress(String location, long bytesDone, long bytesTotal);
}
