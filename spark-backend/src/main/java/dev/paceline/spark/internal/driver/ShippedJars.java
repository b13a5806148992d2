package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.remote.ClassPaths;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;

/**
 * The application's classes as jars for the executors: all that its class loaders list, and the
 * backend itself. Spark takes only jars, and only of distinct names, so the rest is staged in a
 * temporary folder.
 */
final class ShippedJars implements AutoCloseable {
  /** Executors have these, and a second copy would be loaded first. */
  private static final Pattern SPARKS_OWN =
      Pattern.compile("spark-.+_2\\.13-.+\\.jar|scala-(library|reflect)-.+\\.jar");

  private final List<String> uris = new ArrayList<>();
  private final Set<String> names = new HashSet<>();
  private final Path staging;

  ShippedJars(Path sparkHome, @Nullable ClassLoader application) throws IOException {
    Set<Path> entries = new LinkedHashSet<>();
    entries.add(ClassPaths.locationOf(ShippedJars.class));
    entries.addAll(ClassPaths.of(application));
    entries.addAll(ClassPaths.of(Backend.class.getClassLoader()));
    staging = Files.createTempDirectory("paceline-jars-");
    staging.toFile().deleteOnExit();
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      if (!entry.startsWith(sparkHome.resolve("jars")) && !SPARKS_OWN.matcher(name).matches()) {
        boolean usable = Files.isRegularFile(entry) && names.add(name);
        uris.add((usable ? entry : stage(entry)).toUri().toString().replace(",", "%2C"));
      }
    }
  }

  String asSetting() {
    return String.join(",", uris);
  }

  private Path stage(Path entry) throws IOException {
    Path jar = staging.resolve("paceline-staged-" + uris.size() + ".jar");
    jar.toFile().deleteOnExit();
    if (!Files.isDirectory(entry)) {
      return Files.copy(entry, jar);
    }
    try (JarOutputStream out =
            new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)));
        Stream<Path> files = Files.walk(entry)) {
      out.setLevel(Deflater.BEST_SPEED);
      // A folder on the class path is often the working folder, whose data must stay behind.
      for (Path file : files.filter(file -> isCode(entry.relativize(file))).toList()) {
        out.putNextEntry(
            new JarEntry(entry.relativize(file).toString().replace(File.separatorChar, '/')));
        Files.copy(file, out);
      }
    }
    return jar;
  }

  private static boolean isCode(Path relative) {
    String name = relative.toString();
    return name.endsWith(".class")
        || name.endsWith(".properties")
        || (relative.startsWith("META-INF/services") && relative.getNameCount() == 3);
  }

  @Override
  public void close() {
    Folders.deleteQuietly(staging);
  }
}
