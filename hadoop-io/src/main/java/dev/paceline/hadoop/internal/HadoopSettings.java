package dev.paceline.hadoop.internal;

import java.io.File;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;

/** A Hadoop configuration in a form that travels with tasks. */
public record HadoopSettings(Map<String, String> values) implements Serializable {
  private static final String PREFIX = "paceline.hadoop.";
  private static final List<String> SITE_FILES = List.of("core-site.xml", "hdfs-site.xml");

  public static HadoopSettings of(Configuration configuration) {
    Map<String, String> values = new HashMap<>();
    configuration.forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return new HadoopSettings(values);
  }

  /**
   * What this process was told: by the site files on its class path, by those in {@code
   * HADOOP_CONF_DIR}, and above all by system properties that start with {@code paceline.hadoop.}.
   */
  static HadoopSettings ofSite() {
    Configuration site = new Configuration(/* loadDefaults= */ false);
    SITE_FILES.forEach(site::addResource);
    String folder = System.getenv("HADOOP_CONF_DIR");
    if (folder != null) {
      SITE_FILES.forEach(name -> site.addResource(new Path(new File(folder, name).toURI())));
    }
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(PREFIX)) {
        site.set(name.substring(PREFIX.length()), System.getProperty(name));
      }
    }
    return of(site);
  }

  /** A copy of a user's configuration, in which the site's settings replace Hadoop's defaults. */
  public static Configuration completed(Configuration given) {
    Configuration copy = new Configuration(given);
    for (Map.Entry<String, String> setting : ofSite().values.entrySet()) {
      if (sourcesOf(copy, setting.getKey())
          .allMatch(source -> isDefaults(source) || SITE_FILES.contains(source))) {
        copy.set(setting.getKey(), setting.getValue());
      }
    }
    return copy;
  }

  /** Whether nobody has chosen a value, which Hadoop's own files of defaults do not count as. */
  static boolean isLeftOpen(Configuration configuration, String name) {
    return sourcesOf(configuration, name).allMatch(HadoopSettings::isDefaults);
  }

  private static Stream<String> sourcesOf(Configuration configuration, String name) {
    return Stream.ofNullable(configuration.getPropertySources(name)).flatMap(Stream::of);
  }

  private static boolean isDefaults(String source) {
    return source.endsWith("-default.xml");
  }

  /** A copy of its own for each caller, since formats change theirs. */
  JobConf newConfiguration() {
    JobConf configuration = new JobConf(/* loadDefaults= */ false);
    values.forEach(configuration::set);
    return configuration;
  }
}
