package dev.paceline.rdd.internal.io;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A locked file that tells other processes that some work in its folder is still going on. The
 * system drops the lock however the process ends, so what a killed one left can be told from what a
 * slow one still needs, with no guess from ages or process ids.
 */
public final class Claim implements AutoCloseable {
  private static final String SUFFIX = ".claim";
  private static final Pattern NAME = Pattern.compile("(.+)-([0-9a-f]{16})-([0-9a-f-]+)\\.claim");

  /** A claim is empty until it is locked, and for no longer than this unless its maker died. */
  private static final Duration LOCKING_TIME = Duration.ofMinutes(1);

  private final String id;
  private final Path path;
  private final RandomAccessFile file;

  /**
   * Closing a file drops all of the process's locks on it, so a process must know its own claims by
   * name, even those of a copy of this class in another loader.
   */
  private static final class ThisProcess {
    static final String NAME =
        Long.toHexString(ProcessHandle.current().pid())
            + "-"
            + Long.toHexString(
                ProcessHandle.current().info().startInstant().orElse(Instant.EPOCH).toEpochMilli());
  }

  /** Deals with the files of a dead claim. If it fails, the claim stays for a later sweep. */
  @FunctionalInterface
  public interface CleanUp {
    void after(String id) throws IOException;
  }

  private Claim(String id, Path path) throws IOException {
    this.id = id;
    this.path = path;
    this.file = new RandomAccessFile(PrivateFiles.createEmpty(path).toFile(), "rw");
  }

  /** Makes a claim in a folder, under a name that starts with {@code kind}. */
  public static Claim in(Path folder, String kind) throws IOException {
    String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    Claim claim = new Claim(id, folder.resolve(kind + "-" + id + "-" + ThisProcess.NAME + SUFFIX));
    try {
      claim.lock();
      claim.file.write('\n');
      return claim;
    } catch (IOException e) {
      claim.close();
      throw e;
    }
  }

  private void lock() {
    try {
      file.getChannel().lock();
    } catch (IOException ignored) {
      // Where files cannot be locked, no sweep gets a lock either, and so none deletes anything.
    }
  }

  /** Sixteen random hexadecimal digits, by which to name the files that the claim stands for. */
  public String id() {
    return id;
  }

  /** Hands the id of each dead process's claim to {@code cleanUp}, and then deletes the claim. */
  public static void sweep(Path folder, String kind, CleanUp cleanUp) {
    String[] names =
        folder.toFile().list((parent, name) -> name.startsWith(kind) && name.endsWith(SUFFIX));
    for (String name : names == null ? new String[0] : names) {
      Matcher parts = NAME.matcher(name);
      if (parts.matches()
          && parts.group(1).equals(kind)
          && !parts.group(3).equals(ThisProcess.NAME)) {
        sweepIfDead(folder.resolve(name), parts.group(2), cleanUp);
      }
    }
  }

  private static void sweepIfDead(Path claim, String id, CleanUp cleanUp) {
    if (!Files.isRegularFile(claim, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (FileChannel channel =
        FileChannel.open(claim, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      boolean wasLocked =
          channel.size() > 0
              || Files.getLastModifiedTime(claim)
                  .toInstant()
                  .plus(LOCKING_TIME)
                  .isBefore(Instant.now());
      if (wasLocked && channel.tryLock() != null) {
        cleanUp.after(id);
        Files.delete(claim);
      }
    } catch (IOException | OverlappingFileLockException ignored) {
      // It is another user's, another thread is sweeping it, or its files are not to be moved.
    }
  }

  /** Call this once the files that it stands for are deleted, or are there to stay. */
  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException ignored) {
      // It holds nothing.
    }
    Folders.deleteQuietly(path);
  }
}
