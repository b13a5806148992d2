package dev.paceline.rdd.internal.remote;

import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the jars and folders that classes come from. */
public final class ClassPaths {
  private ClassPaths() {}

  public static Path locationOf(Class<?> type) {
    return pathOf(type.getProtectionDomain().getCodeSource().getLocation());
  }

  /** Lists the entries of a loader and its parents that exist, as far as the loaders tell. */
  public static List<Path> of(@Nullable ClassLoader innermost) {
    List<Path> entries = new ArrayList<>();
    for (ClassLoader loader = innermost; loader != null; loader = loader.getParent()) {
      if (loader instanceof URLClassLoader listed) {
        Stream.of(listed.getURLs())
            .filter(url -> url.getProtocol().equals("file"))
            .forEach(url -> entries.add(pathOf(url)));
      } else if (loader.equals(ClassLoader.getSystemClassLoader())) {
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path", ""))
            .filter(entry -> !entry.isEmpty())
            .forEach(entry -> entries.add(Path.of(entry).toAbsolutePath().normalize()));
      }
    }
    return entries.stream().filter(Files::exists).toList();
  }

  private static Path pathOf(URL url) {
    try {
      return Path.of(url.toURI());
    } catch (URISyntaxException e) {
      return Path.of(url.getPath()); // Some loaders do not escape their paths.
    }
  }
}
