package dev.paceline.rdd.internal.remote;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds Spark's folder and what goes with it. A system property comes before its variable. */
public final class SparkHome {
  private static final String CORE_JAR = "spark-core_2.13-4.";

  private SparkHome() {}

  /**
   * Returns the folder, or explains why there is none.
   *
   * @param user what needs Spark, as the subject of a sentence
   */
  public static Path find(String user) {
    Path home =
        setting("spark.home", "SPARK_HOME")
            .orElseThrow(
                () ->
                    new ClusterException(
                        user
                            + " needs Apache Spark 4, but SPARK_HOME is not set. Set it to Spark's"
                            + " folder. In the source tree, `bin/paceline cluster` fetches one."));
    if (jars(home).stream().noneMatch(jar -> jar.toFile().getName().startsWith(CORE_JAR))) {
      throw new ClusterException(
          "SPARK_HOME is %s, which has no jars/%s*.jar. Set it to the folder of Spark 4."
              .formatted(home, CORE_JAR));
    }
    return home;
  }

  static List<Path> jars(Path home) {
    File[] jars = home.resolve("jars").toFile().listFiles((in, name) -> name.endsWith(".jar"));
    return jars == null ? List.of() : Stream.of(jars).map(File::toPath).sorted().toList();
  }

  static Optional<Path> setting(String property, String variable) {
    return Optional.ofNullable(System.getProperty(property, System.getenv(variable)))
        .filter(text -> !text.isEmpty())
        .map(text -> Path.of(text).toAbsolutePath());
  }
}
