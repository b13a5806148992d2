package dev.paceline.rdd.internal.file;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Finds the files that a user's path means: a file, a folder, a glob, or a comma list of those. */
final class InputFiles {
  private static final Pattern SCHEME = Pattern.compile("^[a-zA-Z][a-zA-Z0-9+.-]+://");
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final Pattern COMMA_OUTSIDE_BRACES = Pattern.compile(",(?![^{]*})");

  private InputFiles() {}

  /** Lists the files, in the order given and then by name. Each item must match something. */
  static List<Path> list(String paths) throws IOException {
    List<Path> files = new ArrayList<>();
    // A name that exists means itself, whatever characters it holds.
    String[] items = exists(paths) ? new String[] {paths} : items(paths);
    for (String item : items) {
      List<Path> matches = exists(item) ? List.of(local(item)) : expand(item.strip());
      if (matches.isEmpty()) {
        throw new NoSuchFileException(
            item, null, "no such file. Relative paths start at " + Path.of("").toAbsolutePath());
      }
      for (Path match : matches) {
        addFiles(match.toAbsolutePath().normalize(), files);
      }
    }
    return files;
  }

  static String[] items(String paths) {
    return COMMA_OUTSIDE_BRACES.split(paths, -1);
  }

  /** Reads a path or a {@code file:} URI. */
  static Path local(String path) {
    return Path.of(withoutScheme(path));
  }

  private static String withoutScheme(String path) {
    if (path.startsWith("file:/")) {
      try {
        return Path.of(URI.create(path)).toString();
      } catch (IllegalArgumentException e) {
        // Not a strict URI: it holds a space or a wildcard as it is.
        return path.replaceFirst("^file:(//)?", "");
      }
    }
    if (SCHEME.matcher(path).find()) {
      throw new IllegalArgumentException(
          path + " is not a local path. A list cannot mix those with URLs.");
    }
    return path;
  }

  private static boolean exists(String path) {
    return !path.isBlank() && new File(withoutScheme(path)).exists();
  }

  private static List<Path> expand(String glob) throws IOException {
    if (glob.isEmpty()) {
      throw new IllegalArgumentException("A path is empty. Use \".\" for the current folder.");
    }
    String pattern = withoutScheme(glob).replace(File.separatorChar, '/');
    Matcher wildcard = WILDCARD.matcher(pattern);
    int literalEnd =
        wildcard.find() ? pattern.lastIndexOf('/', wildcard.start()) + 1 : pattern.length();
    List<Path> matches = List.of(Path.of(pattern.substring(0, literalEnd)));
    for (String segment : pattern.substring(literalEnd).split("/", -1)) {
      List<Path> deeper = new ArrayList<>();
      for (Path folder : matches) {
        if (!WILDCARD.matcher(segment).find()) {
          deeper.add(folder.resolve(segment));
        } else if (Files.isDirectory(folder)) {
          deeper.addAll(visibleChildren(folder, segment));
        }
      }
      matches = deeper;
    }
    return matches.stream().filter(Files::exists).toList();
  }

  private static void addFiles(Path path, List<Path> files) throws IOException {
    if (Files.isDirectory(path)) {
      for (Path child : visibleChildren(path, "*")) {
        addFiles(child, files);
      }
    } else if (Files.isRegularFile(path)) {
      files.add(path);
    } else {
      throw new IOException(path + " is not a regular file, so it cannot be read more than once");
    }
  }

  /** Leaves out names that start with a dot or an underscore, such as {@code _SUCCESS}. */
  private static List<Path> visibleChildren(Path folder, String glob) throws IOException {
    List<Path> children = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder, glob)) {
      for (Path child : stream) {
        String name = child.getFileName().toString();
        if (!name.startsWith(".") && !name.startsWith("_")) {
          children.add(child);
        }
      }
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(glob + " is not a valid glob: " + e.getDescription(), e);
    }
    Collections.sort(children);
    return children;
  }
}
