package dev.paceline.rdd.internal.remote;

import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
      Path home = SparkHome.find("The master " + master);
      List<Path> entries = new ArrayList<>();
      // Spark's own log4j2.properties, if there is one, comes before the backend's.
      entries.add(
          SparkHome.setting("spark.conf.dir", "SPARK_CONF_DIR").orElse(home.resolve("conf")));
      SparkHome.setting("hadoop.conf.dir", "HADOOP_CONF_DIR").ifPresent(entries::add);
      entries.add(backendJar(master));
      entries.addAll(SparkHome.jars(home));
      loaded = new SparkLoader(home, entries.stream().map(SparkLoader::urlOf).toArray(URL[]::new));
    }
    return loaded;
  }

  /** The named jar, else the one beside Paceline's own or in the source tree that holds that. */
  private static Path backendJar(String master) {
    Optional<Path> named = SparkHome.setting("paceline.spark.jar", "PACELINE_SPARK_JAR");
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
