package dev.paceline.hadoop.internal;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;

/** A Hadoop configuration in a form that travels with tasks. */
public record HadoopSettings(Map<String, String> values) implements Serializable {
  public static HadoopSettings of(Configuration configuration) {
    Map<String, String> values = new HashMap<>();
    configuration.forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return new HadoopSettings(values);
  }

  /** A copy of its own for each caller, since formats change theirs. */
  JobConf newConfiguration() {
    JobConf configuration = new JobConf(false);
    values.forEach(configuration::set);
    return configuration;
  }
}
