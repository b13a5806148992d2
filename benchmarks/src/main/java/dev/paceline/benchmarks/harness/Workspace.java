package dev.paceline.benchmarks.harness;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The folders that races work in, all under {@code benchmarks/target} unless a user names one. */
public final class Workspace {
  /** Writes a data set into an empty folder. */
  public interface Generator {
    void write(Path folder) throws IOException;
  }

  private Workspace() {}

  /** The root of the source tree. */
  public static Path project() {
    return origin(Workspace.class).resolve("../../..").normalize();
  }

  /** The jar or folder that a class was loaded from. */
  public static Path origin(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A file or folder of this name in {@code benchmarks/target}. */
  public static Path target(String name) {
    return project().resolve("benchmarks/target").resolve(name);
  }

  /**
   * Fills the folder unless it already holds something, and gives its absolute path. The data
   * appears whole or not at all, so an interrupted run leaves nothing for the next one to trust.
   */
  public static Path generatedOnce(Path folder, Generator generator) throws IOException {
    Path absolute = folder.toAbsolutePath().normalize();
    if (Files.exists(absolute) && !isEmpty(absolute)) {
      return absolute;
    }
    System.err.println("Writing " + absolute);
    Path partial = absolute.resolveSibling("." + absolute.getFileName() + ".partial");
    delete(partial);
    generator.write(Files.createDirectories(partial));
    Files.deleteIfExists(absolute);
    return Files.move(partial, absolute);
  }

  /** Empties the column cache that {@code benchmarks/run} gives the races, never the user's own. */
  public static void clearColumnCache() throws IOException {
    Path cache = target("race-cache");
    if (!cache.toString().equals(System.getenv("PACELINE_CACHE_DIR"))) {
      throw new RaceException(
          "A cold load needs PACELINE_CACHE_DIR=" + cache + ". Start races with benchmarks/run.");
    }
    delete(cache);
  }

  /** Removes a file, or a folder with all that it holds, if it exists. */
  public static void delete(Path path) throws IOException {
    if (Files.exists(path)) {
      try (Stream<Path> tree = Files.walk(path)) {
        for (Path entry : tree.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(entry);
        }
      }
    }
  }

  /** The size of a file, or of all the files under a folder. */
  public static long bytes(Path path) throws IOException {
    try (Stream<Path> tree = Files.walk(path)) {
      return tree.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }

  private static boolean isEmpty(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.findAny().isEmpty();
    }
  }
}
