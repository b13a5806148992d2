package dev.paceline.rdd.internal.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Data that had to leave memory could not be written. */
public final class SpillFailedException extends UncheckedIOException {
  private final String writer;
  private final Path folder;
  private final boolean overQuota;

  SpillFailedException(String writer, Path folder, IOException cause) {
    this(
        "Cannot write scratch data to %2$s for %1$s (%3$s). Free some space there, or choose another folder."
            .formatted(writer, folder, cause.getMessage()),
        writer,
        folder,
        false,
        cause);
  }

  SpillFailedException(String writer, Path folder, long quota) {
    this(
        "Cannot write scratch data for %s, as it would pass the limit of %d bytes."
            .formatted(writer, quota),
        writer,
        folder,
        true,
        new IOException("over quota"));
  }

  private SpillFailedException(
      String message, String writer, Path folder, boolean overQuota, IOException cause) {
    super(message, cause);
    this.writer = writer;
    this.folder = folder;
    this.overQuota = overQuota;
  }

  /** What was spilling, in words that fit into a sentence, such as "the hash join". */
  public String writer() {
    return writer;
  }

  public Path folder() {
    return folder;
  }

  /** Returns whether it was the quota that refused the data, rather than the disk. */
  public boolean isOverQuota() {
    return overQuota;
  }
}
