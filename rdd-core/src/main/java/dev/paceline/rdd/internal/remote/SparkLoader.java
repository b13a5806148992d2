package dev.paceline.rdd.internal.remote;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads the backend's jar and the jars of {@code SPARK_HOME}.
 *
 * <p>Spark brings other versions of Kryo, Janino, Netty and more. Of the application's classes this
 * loader sees only the RDD core, so each side keeps its versions without any being relocated, and
 * no program needs Spark on its class path.
 */
final class SparkLoader extends URLClassLoader {
  private static final String PROVIDER = "dev.paceline.spark.internal.driver.SparkProvider";
  private static final String JAR = "paceline-spark.jar";

  /** Spark allows one driver in a JVM, so it is loaded once. */
  private static @Nullable SparkLoader loaded;

  static {
    registerAsParallelCapable();
  }

  private final Path home;

  private SparkLoader(Path home, URL[] urls) {
    super("spark", urls, getPlatformClassLoader());
    this.home = home;
  }

  static Backend open(String master, Policy policy, MemoryBudget budget, Codecs codecs) {
    SparkLoader loader = instance(master);
    try {
      Object provider = loader.loadClass(PROVIDER).getConstructor().newInstance();
      return ((ClusterProvider) provider).open(master, loader.home, policy, budget, codecs);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new ClusterException(
          "%s does not fit the Spark in %s (%s). It needs Spark 4, and a paceline.jar of its own build."
              .formatted(JAR, loader.home, e),
          e);
    }
  }

  private static synchronized SparkLoader instance(String master) {
    if (loaded == null) {
      Path home = sparkHome(master);
      List<Path> entries = new ArrayList<>();
      // Spark's own log4j2.properties, if there is one, comes before the backend's.
      entries.add(setting("spark.conf.dir", "SPARK_CONF_DIR").orElse(home.resolve("conf")));
      setting("hadoop.conf.dir", "HADOOP_CONF_DIR").ifPresent(entries::add);
      entries.add(backendJar(master));
      entries.addAll(sparkJars(home));
      loaded = new SparkLoader(home, entries.stream().map(SparkLoader::urlOf).toArray(URL[]::new));
    }
    return loaded;
  }

  private static Path sparkHome(String master) {
    return setting("spark.home", "SPARK_HOME")
        .orElseThrow(
            () ->
                new ClusterException(
                    ("The master %s needs Apache Spark 4, but SPARK_HOME is not set. Set it to"
                            + " Spark's folder, or run `paceline cluster` to fetch and start one.")
                        .formatted(master)));
  }

  private static List<Path> sparkJars(Path home) {
    File[] jars = home.resolve("jars").toFile().listFiles((in, name) -> name.endsWith(".jar"));
    if (jars == null
        || Stream.of(jars).noneMatch(jar -> jar.getName().startsWith("spark-core_2.13-4."))) {
      throw new ClusterException(
          "SPARK_HOME is %s, which has no jars/spark-core_2.13-4.*.jar. Set it to the folder of Spark 4."
              .formatted(home));
    }
    return Stream.of(jars).map(File::toPath).sorted().toList();
  }

  /** The named jar, else the one beside Paceline's own or in the source tree that holds that. */
  private static Path backendJar(String master) {
    Optional<Path> named = setting("paceline.spark.jar", "PACELINE_SPARK_JAR");
    Path own = ClassPaths.locationOf(SparkLoader.class);
    List<Path> places =
        named
            .map(List::of)
            .orElse(
                List.of(
                    own.resolveSibling(JAR),
                    own.resolveSibling("../../spark-backend/target/" + JAR).normalize()));
    return places.stream()
        .filter(Files::exists)
        .findFirst()
        .orElseThrow(
            () ->
                new ClusterException(
                    ("The master %s needs Paceline's Spark backend, but %s does not exist. Build it"
                            + " with `mvn -Dquick -DskipTests -pl spark-backend -am package`, or name"
                            + " it in PACELINE_SPARK_JAR.")
                        .formatted(master, places.get(0))));
  }

  private static Optional<Path> setting(String property, String variable) {
    return Optional.ofNullable(System.getProperty(property, System.getenv(variable)))
        .filter(text -> !text.isEmpty())
        .map(text -> Path.of(text).toAbsolutePath());
  }

  private static URL urlOf(Path path) {
    try {
      return path.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new IllegalArgumentException(e);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    return name.startsWith("dev.paceline.rdd.")
        ? SparkLoader.class.getClassLoader().loadClass(name)
        : super.findClass(name);
  }
}
