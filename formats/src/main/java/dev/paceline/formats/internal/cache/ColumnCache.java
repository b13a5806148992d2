package dev.paceline.formats.internal.cache;

import dev.paceline.formats.internal.io.RecordCodec;
import dev.paceline.rdd.internal.io.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The folder in which parsed files are kept between processes, an entry for each file and way of
 * reading it. Any number of threads and processes may use it at once.
 *
 * @param maxBytes beyond which the entries that were used longest ago are deleted
 */
public record ColumnCache(Path folder, long maxBytes) {
  public static final long DEFAULT_MAX_BYTES = 20L << 30;

  /** What an entry is for. */
  public record Key(String uri, String optionsDigest) {}

  /** Nothing else is ever deleted, in case the folder is shared with other things. */
  private static final Pattern ENTRY_NAME = Pattern.compile("[0-9a-f]{16}");

  /** {@code PACELINE_CACHE_DIR}, or else a folder in the platform's place for a user's caches. */
  public static Path defaultFolder() {
    return defaultFolder(
        System.getenv(), System.getProperty("os.name"), System.getProperty("user.home"));
  }

  static Path defaultFolder(Map<String, String> environment, String system, String userHome) {
    String chosen = environment.getOrDefault("PACELINE_CACHE_DIR", "");
    if (!chosen.isEmpty()) {
      return Path.of(chosen).toAbsolutePath();
    }
    if (system.startsWith("Windows")) {
      return Path.of(
          environment.getOrDefault("LOCALAPPDATA", userHome + "/AppData/Local"),
          "paceline",
          "cache");
    }
    String home = environment.getOrDefault("HOME", userHome);
    String xdg = environment.getOrDefault("XDG_CACHE_HOME", "");
    if (xdg.startsWith("/")) {
      return Path.of(xdg, "paceline");
    }
    if (!home.startsWith("/")) { // A container's user may have no home.
      return Path.of(System.getProperty("java.io.tmpdir"), "paceline-cache");
    }
    return Path.of(home, system.startsWith("Mac") ? "Library/Caches" : ".cache", "paceline");
  }

  /** Makes the folder if need be, and returns whether it can be used and is private. */
  public boolean prepare() {
    try {
      PrivateFiles.createFolders(entries());
      PrivateFiles.secure(entries());
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** The entry for a file that is read with some options. It need not exist yet. */
  public EntryFolder entry(String uri, Record options) {
    return new EntryFolder(
        entries()
            .resolve(RecordCodec.digest(new Key(uri, RecordCodec.digest(options))))
            .toString());
  }

  /** The entries, the last used first. */
  public List<CacheEntry> list() {
    return existing()
        .map(EntryFolder::describe)
        .sorted(Comparator.comparing(CacheEntry::lastUsed).reversed())
        .toList();
  }

  /** Deletes all entries, and returns the bytes freed. Running queries fall back on their files. */
  public long clear() {
    return existing().mapToLong(EntryFolder::delete).sum();
  }

  /** Deletes the entries that were used longest ago until the rest fit. */
  public void trim() {
    record Use(EntryFolder entry, Instant last, long bytes) {}
    List<Use> uses =
        existing()
            .map(entry -> new Use(entry, entry.lastUsed(), entry.bytes()))
            .sorted(Comparator.comparing(Use::last))
            .toList();
    long excess = uses.stream().mapToLong(Use::bytes).sum() - maxBytes;
    for (Iterator<Use> oldest = uses.iterator(); excess > 0 && oldest.hasNext(); ) {
      excess -= oldest.next().entry().delete();
    }
  }

  private Path entries() {
    return folder.toAbsolutePath().resolve("columns");
  }

  private Stream<EntryFolder> existing() {
    File[] entries =
        entries().toFile().listFiles((parent, name) -> ENTRY_NAME.matcher(name).matches());
    return entries == null
        ? Stream.empty()
        : Arrays.stream(entries)
            .filter(entry -> Files.isDirectory(entry.toPath(), LinkOption.NOFOLLOW_LINKS))
            .map(entry -> new EntryFolder(entry.getPath()));
  }
}
