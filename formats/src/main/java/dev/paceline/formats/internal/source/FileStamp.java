package dev.paceline.formats.internal.source;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What one {@code stat} says about a file. While the stamp stays the same, so do the contents.
 *
 * <p>Where the platform has it, the stamp includes the time of the last change to the inode, which
 * no program can set back as it can the time of modification.
 *
 * @param identity the device and inode, or their like
 */
public record FileStamp(long size, long modifiedNanos, long changedNanos, String identity)
    implements Serializable {
  private static final boolean UNIX =
      FileSystems.getDefault().supportedFileAttributeViews().contains("unix");

  /** Above the tick of the clocks that stamp files, and of exFAT. */
  private static final Duration FINE_TICK = Duration.ofMillis(25);

  /** FAT counts in twos of seconds, and some network file systems in whole ones. */
  private static final Duration COARSE_TICK = Duration.ofMillis(2025);

  public static FileStamp of(Path file) throws IOException {
    Map<String, Object> values =
        Files.readAttributes(
            file,
            UNIX
                ? "unix:isRegularFile,size,lastModifiedTime,fileKey,ctime"
                : "isRegularFile,size,lastModifiedTime,creationTime");
    if (!Boolean.TRUE.equals(values.get("isRegularFile"))) {
      throw new IOException("it is not a regular file. Save the data to one first");
    }
    long modified = nanos(values.get("lastModifiedTime"));
    return new FileStamp(
        (Long) requireNonNull(values.get("size")),
        modified,
        UNIX ? nanos(values.get("ctime")) : modified,
        String.valueOf(values.get(UNIX ? "fileKey" : "creationTime")));
  }

  /** Other stores tell only the size and the time of modification. */
  public static FileStamp of(RemoteStore.Status file) {
    long modified = TimeUnit.MILLISECONDS.toNanos(file.modifiedMillis());
    return new FileStamp(file.size(), modified, modified, "");
  }

  private static long nanos(@Nullable Object time) {
    return ((FileTime) requireNonNull(time)).to(TimeUnit.NANOSECONDS);
  }

  /**
   * Waits until the file system's clock has moved on from this stamp. A file that was written a
   * moment ago could otherwise be written again, after we read it, and keep its stamp.
   */
  public void awaitNextTick() throws InterruptedException {
    long tick = (changedNanos % 1_000_000_000 == 0 ? COARSE_TICK : FINE_TICK).toNanos();
    long age = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis()) - changedNanos;
    if (age > -tick && age < tick) {
      TimeUnit.NANOSECONDS.sleep(tick - age);
    }
  }
}
