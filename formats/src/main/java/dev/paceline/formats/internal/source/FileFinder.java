package dev.paceline.formats.internal.source;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Finds the files that a location names, without opening any. */
public final class FileFinder {
  /** Refuses a path that must not be read. */
  @FunctionalInterface
  private interface Guard {
    void check(Path path) throws IOException;
  }

  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final int MAX_DEPTH = 32;

  private FileFinder() {}

  /**
   * A file is taken whatever its name, a folder gives its data files at any depth, and a glob gives
   * its matches, ordered by path. A path that exists is never read as a glob.
   */
  public static List<Path> find(Path base, String location, Confinement confinement) {
    try {
      Guard guard = place -> confinement.check(place, location);
      Path path = pathOrNull(base, location);
      if (path != null) {
        guard.check(path);
      }
      if (path != null && Files.isDirectory(path)) {
        List<Path> files = walk(path, MAX_DEPTH, FileFinder::isDataFile, Integer.MAX_VALUE, guard);
        return found(path, files, location + " holds no data files.");
      }
      if (path != null && Files.exists(path)) {
        return List.of(path);
      }
      Matcher wildcard = WILDCARD.matcher(location);
      if (wildcard.find()) {
        return glob(base, location, wildcard.start(), guard);
      }
      throw missing(location, path);
    } catch (IOException e) {
      throw FileErrors.of(
          e instanceof FileSystemException failure && failure.getFile() != null
              ? failure.getFile()
              : location,
          e);
    }
  }

  /** A folder that cannot be listed counts, so that querying it says what is wrong. */
  public static boolean hasDataFile(Path folder) {
    try {
      return !walk(folder, MAX_DEPTH, FileFinder::isDataFile, 1, path -> {}).isEmpty();
    } catch (IOException e) {
      return Files.isReadable(folder);
    }
  }

  private static List<Path> glob(Path base, String location, int firstWildcard, Guard guard)
      throws IOException {
    String slashed = location.replace(File.separatorChar, '/');
    int patternStart = slashed.lastIndexOf('/', firstWildcard) + 1;
    String pattern = slashed.substring(patternStart);
    Path root = pathOrNull(base, slashed.substring(0, patternStart));
    if (root != null) {
      guard.check(root);
    }
    if (root == null || !Files.isDirectory(root)) {
      throw missing(slashed.substring(0, patternStart), root);
    }
    PathMatcher matcher = matcher(pattern, location);
    int depth = pattern.contains("**") ? MAX_DEPTH : pattern.split("/", -1).length;
    boolean anyKind = !pattern.endsWith("*");
    List<Path> files =
        walk(root, depth, file -> matcher.matches(root.relativize(file)), Integer.MAX_VALUE, guard);
    // "part-*" may name files without extensions, but "*" does not mean the README beside the data.
    if (!anyKind && files.stream().anyMatch(FileFinder::isDataFile)) {
      files = files.stream().filter(FileFinder::isDataFile).toList();
    }
    return found(root, files, "No file matches " + location + ".");
  }

  /**
   * The files that a URL names. A store's own globs take {@code **} for one level, which would lose
   * files without a word, so those are matched here.
   */
  public static List<RemoteStore.Status> findRemote(String location) throws IOException {
    RemoteStore store = RemoteStore.get();
    Matcher wildcard = WILDCARD.matcher(location);
    if (!location.contains("**") || !wildcard.find()) {
      return store.list(location);
    }
    int patternStart = location.lastIndexOf('/', wildcard.start()) + 1;
    PathMatcher matcher = matcher(location.substring(patternStart), location);
    String root = store.status(location.substring(0, patternStart)).url();
    int nameStart = root.length() + (root.endsWith("/") ? 0 : 1);
    return store.list(root).stream()
        .filter(file -> matcher.matches(Path.of(file.url().substring(nameStart))))
        .toList();
  }

  private static PathMatcher matcher(String pattern, String location) {
    try {
      // To Java "**/" needs at least one folder; to users it also stands for none.
      String lenient = pattern.contains("{") ? pattern : pattern.replace("**/", "{**/,}");
      return FileSystems.getDefault().getPathMatcher("glob:" + lenient);
    } catch (PatternSyntaxException e) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "%s is neither a file nor a valid glob: %s.".formatted(location, e.getDescription()),
          e);
    }
  }

  private static List<Path> found(Path root, List<Path> files, String ifNone) {
    if (files.isEmpty()) {
      throw new QueryException(ErrorCode.FILE_NOT_FOUND, ifNone + " Looked in " + root + ".");
    }
    return files;
  }

  private static QueryException missing(String location, @Nullable Path path) {
    Path parent = path == null ? null : path.getParent();
    String[] siblings = parent == null ? null : parent.toFile().list();
    String hint =
        path == null || siblings == null
            ? ""
            : NearNames.hint(path.getFileName().toString(), List.of(siblings));
    return new QueryException(
        ErrorCode.FILE_NOT_FOUND,
        "There is no file or folder %s.%s".formatted(path == null ? location : path, hint));
  }

  private static @Nullable Path pathOrNull(Path base, String location) {
    String expanded =
        location.startsWith("file:///")
            ? location.substring("file://".length())
            : location.startsWith("~/")
                ? System.getProperty("user.home") + location.substring(1)
                : location;
    try {
      return base.resolve(expanded).normalize();
    } catch (InvalidPathException e) {
      return null; // Windows allows no wildcard in a path.
    }
  }

  private static boolean isDataFile(Path file) {
    return FileNames.stemOfDataFile(file.getFileName().toString()) != null;
  }

  private static List<Path> walk(
      Path root, int depth, Predicate<Path> wanted, int limit, Guard guard) throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        root,
        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
        depth,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
              throws IOException {
            if (isHidden(folder)) {
              return FileVisitResult.SKIP_SUBTREE;
            }
            guard.check(folder);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            if (!attributes.isDirectory() && !isHidden(file) && wanted.test(file)) {
              guard.check(file);
              files.add(file);
            }
            return files.size() < limit ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (e instanceof NoSuchFileException
                || e instanceof FileSystemLoopException
                || isHidden(file)) {
              return FileVisitResult.CONTINUE;
            }
            throw e;
          }

          private boolean isHidden(Path path) {
            return !path.equals(root) && FileNames.isHidden(path.getFileName().toString());
          }
        });
    Collections.sort(files);
    return files;
  }
}
