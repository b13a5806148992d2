package dev.paceline.formats.internal.cache;

import dev.paceline.formats.internal.io.RecordCodec;
import dev.paceline.rdd.internal.io.FaultPoint;
import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.rdd.internal.io.PrivateFiles;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32C;

/**
 * The folder of one entry of the column cache: a file for each chunk, and a manifest.
 *
 * <p>Every file appears whole or not at all, and a chunk's name stands for its contents, so several
 * processes need no lock. Nothing is forced to the disk, since checksums catch what a power cut
 * tears. A failure to write is not an error: the cache only saves time.
 */
public record EntryFolder(String path) implements Serializable {
  /** Writes a file's contents. */
  @FunctionalInterface
  interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  /** What a manifest says before the description, which is enough to list the entry. */
  public record Heading(int version, String source, long rows) {}

  /** Goes up when the stored records change, or what the same text would be parsed into. */
  private static final int VERSION = 5;

  private static final String MANIFEST = "manifest";
  private static final String UNFINISHED = ".tmp";
  private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

  boolean write(String name, long likelyBytes, Contents contents) {
    Path folder = Path.of(path);
    Path temporary =
        folder.resolve(Long.toHexString(ThreadLocalRandom.current().nextLong()) + UNFINISHED);
    try {
      PrivateFiles.createFolders(folder);
      int bufferBytes = (int) Math.min(1 << 18, likelyBytes + 8192);
      try (OutputStream out =
          new BufferedOutputStream(PrivateFiles.create(temporary), bufferBytes)) {
        contents.writeTo(out);
        FaultPoint.WRITE_CACHE.reach(temporary);
      }
      Files.move(temporary, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (IOException e) {
      Folders.deleteQuietly(temporary);
      return false;
    }
  }

  FileChannel open(String name) throws IOException {
    Path file = Path.of(path, name);
    FaultPoint.READ_CACHE.reach(file);
    return FileChannel.open(file);
  }

  /** Zero for a file that is not there. Looking does not count as a use. */
  long sizeOf(String name) {
    return Path.of(path, name).toFile().length();
  }

  /** Writes the manifest, and deletes the chunks that are not among the given ones. */
  void commit(String source, long rows, Record description, Set<String> chunkFiles) {
    byte[] heading = RecordCodec.encode(new Heading(VERSION, source, rows));
    byte[] body = RecordCodec.encode(description);
    ByteBuffer manifest = ByteBuffer.allocate(heading.length + body.length + Integer.BYTES);
    manifest.put(heading).put(body).putInt(checksum(manifest.array()));
    write(MANIFEST, 0, out -> out.write(manifest.array()));
    long abandoned = Instant.now().minus(ABANDONED_AFTER).toEpochMilli();
    for (File file : files()) {
      String name = file.getName();
      boolean stale =
          name.endsWith(UNFINISHED)
              ? file.lastModified() < abandoned
              : !name.equals(MANIFEST) && !chunkFiles.contains(name);
      if (stale) {
        Folders.deleteQuietly(file.toPath());
      }
    }
  }

  <R extends Record> Optional<R> description(Class<R> type) {
    try {
      ByteBuffer manifest = manifest();
      if (RecordCodec.decode(manifest, Heading.class).version() != VERSION) {
        return Optional.empty();
      }
      markUsed();
      return Optional.of(RecordCodec.decode(manifest, type));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  CacheEntry describe() {
    Heading heading;
    try {
      heading = RecordCodec.decode(manifest(), Heading.class);
    } catch (IOException e) {
      heading = new Heading(VERSION, "", 0);
    }
    return new CacheEntry(heading.source(), heading.rows(), bytes(), lastUsed());
  }

  long bytes() {
    return files().stream().mapToLong(File::length).sum();
  }

  Instant lastUsed() {
    try {
      return Files.getLastModifiedTime(Path.of(path)).toInstant();
    } catch (IOException e) {
      return Instant.EPOCH;
    }
  }

  /** Returns the bytes that are freed. */
  long delete() {
    long before = bytes();
    Folders.deleteQuietly(Path.of(path));
    return before - bytes();
  }

  private List<File> files() {
    File[] files = new File(path).listFiles();
    return files == null ? List.of() : Arrays.asList(files);
  }

  void markUsed() {
    try {
      Files.setLastModifiedTime(Path.of(path), FileTime.from(Instant.now()));
    } catch (IOException ignored) {
      // A cache that cannot be written can still be read.
    }
  }

  private ByteBuffer manifest() throws IOException {
    Path file = Path.of(path, MANIFEST);
    FaultPoint.READ_CACHE.reach(file);
    byte[] bytes = Files.readAllBytes(file);
    ByteBuffer manifest = ByteBuffer.wrap(bytes);
    if (bytes.length < Integer.BYTES
        || manifest.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
      throw new IOException("The manifest is damaged");
    }
    return manifest;
  }

  /** Of all bytes but the last four, which hold it. */
  private static int checksum(byte[] manifest) {
    CRC32C checksum = new CRC32C();
    checksum.update(manifest, 0, manifest.length - Integer.BYTES);
    return (int) checksum.getValue();
  }
}
