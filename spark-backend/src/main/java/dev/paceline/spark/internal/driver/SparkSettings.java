package dev.paceline.spark.internal.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.remote.ClusterException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.SparkConf;

/**
 * Puts Spark's configuration together. System properties come first, then {@code
 * spark-defaults.conf}, then our defaults; a few settings are fixed, as the backend rests on them.
 */
final class SparkSettings {
  static final String TIMEOUT = "spark.paceline.timeout";

  /** What is left of an executor's heap covers users' objects and estimates that are off. */
  private static final double BUDGETED_HEAP = 0.8;

  private static final double MIN_HEAP_SHARE = 0.1;

  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry(TIMEOUT, "60s"),
          Map.entry("spark.app.name", "Paceline"),
          // It would listen on every interface, without a login.
          Map.entry("spark.ui.enabled", "false"),
          Map.entry("spark.ui.retainedJobs", "200"),
          Map.entry("spark.ui.retainedStages", "200"),
          // Parsed columns and operators need most of the heap, and Spark does not count them.
          Map.entry("spark.memory.fraction", "0.3"),
          // Spark's 3 s suit tasks of minutes. Fetching columns from the cache takes far less.
          Map.entry("spark.locality.wait", "200ms"),
          // Batches are compressed already, and other elements if their context says so.
          Map.entry("spark.shuffle.compress", "false"),
          // A job's failures and metrics come from events, which Spark drops if its queue is full.
          Map.entry("spark.scheduler.listenerbus.eventqueue.shared.capacity", "1000000"));

  private SparkSettings() {}

  static SparkConf of(String master, Path home, Policy policy) {
    SparkConf conf = new SparkConf(true).setMaster(master).setSparkHome(home.toString());
    defaultsFile()
        .forEach((key, value) -> conf.setIfMissing((String) key, ((String) value).strip()));
    DEFAULTS.forEach(conf::setIfMissing);
    conf.setIfMissing("spark.task.maxFailures", "" + Math.max(4, policy.maxAttempts()));
    if (policy.speculates()) {
      conf.set("spark.speculation", "true")
          .set("spark.speculation.multiplier", "" + policy.speculationMultiplier())
          .setIfMissing("spark.speculation.quantile", "0.75");
    }
    if (master.matches("local.*|spark://(localhost|127\\.0\\.0\\.1):\\d+")) {
      conf.setIfMissing("spark.driver.host", "127.0.0.1");
    }
    // Each step of a stage takes a few frames, so tasks get the stack that they have locally.
    prepend(conf, "spark.executor.extraJavaOptions", "-Xss128m", " ");
    prepend(conf, "spark.extraListeners", ClusterEvents.class.getName(), ",");
    return conf.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer")
        .set("spark.scheduler.mode", "FAIR")
        // Keeps our Kryo, Janino and the rest apart from Spark's, as SparkLoader does here.
        .set("spark.executor.userClassPathFirst", "true");
  }

  /** Returns the part of an executor's heap that is ours to budget. */
  static double heapShare(SparkConf conf) {
    return Math.max(MIN_HEAP_SHARE, BUDGETED_HEAP - conf.getDouble("spark.memory.fraction", 0));
  }

  static Duration timeout(SparkConf conf) {
    return Duration.ofMillis(conf.getTimeAsMs(TIMEOUT));
  }

  static void prepend(SparkConf conf, String key, String first, String separator) {
    String rest = conf.get(key, "");
    conf.set(key, rest.isEmpty() ? first : first + separator + rest);
  }

  /** Spark's configuration folder is on this loader's path. */
  private static Properties defaultsFile() {
    Properties properties = new Properties();
    try (InputStream in = SparkSettings.class.getResourceAsStream("/spark-defaults.conf")) {
      if (in != null) {
        properties.load(new InputStreamReader(in, UTF_8));
      }
    } catch (IOException e) {
      throw new ClusterException("Cannot read spark-defaults.conf: " + e.getMessage(), e);
    }
    return properties;
  }
}
