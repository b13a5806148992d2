package dev.paceline.hadoop;

import dev.paceline.hadoop.internal.HadoopSave;
import dev.paceline.hadoop.internal.HadoopSettings;
import dev.paceline.hadoop.internal.MapredSource;
import dev.paceline.hadoop.internal.MapreduceSource;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.RddContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.OutputFormat;

/**
 * Reads and writes pairs through Hadoop's formats, of the {@code mapred} API or, in the methods
 * named after Spark's {@code newAPI}, of the {@code mapreduce} API.
 *
 * <p>The configuration is copied when a method is called. Keys and values that are Writable are
 * copied too, since readers reuse them. Formats that need no path, as those of HBase and other
 * stores, are set up in the configuration and used through the methods without one.
 */
public final class HadoopRdds {
  private static final String INPUT = "mapreduce.input.fileinputformat.inputdir";
  private static final String OUTPUT = "mapreduce.output.fileoutputformat.outputdir";

  private HadoopRdds() {}

  /** A partition for each split, which prefers the hosts that the split names. */
  public static <K, V> PairRdd<K, V> hadoopRdd(
      RddContext context,
      Class<? extends org.apache.hadoop.mapred.InputFormat<K, V>> format,
      Configuration configuration) {
    return PairRdd.fromRdd(
        context.source(
            new MapredSource<>(
                format, HadoopSettings.of(configuration), context.defaultParallelism())));
  }

  public static <K, V> PairRdd<K, V> hadoopFile(
      RddContext context,
      String path,
      Class<? extends org.apache.hadoop.mapred.InputFormat<K, V>> format,
      Configuration configuration) {
    return hadoopRdd(context, format, with(configuration, INPUT, path));
  }

  public static <K, V> PairRdd<K, V> newApiHadoopRdd(
      RddContext context, Class<? extends InputFormat<K, V>> format, Configuration configuration) {
    return PairRdd.fromRdd(
        context.source(new MapreduceSource<>(format, HadoopSettings.of(configuration))));
  }

  public static <K, V> PairRdd<K, V> newApiHadoopFile(
      RddContext context,
      String path,
      Class<? extends InputFormat<K, V>> format,
      Configuration configuration) {
    return newApiHadoopRdd(context, format, with(configuration, INPUT, path));
  }

  /** Each partition is a task of the format's committer, and the job is committed once all are. */
  public static <K, V> void saveAsHadoopDataset(
      PairRdd<K, V> pairs,
      Class<K> key,
      Class<V> value,
      Class<?> format,
      Configuration configuration) {
    boolean current = OutputFormat.class.isAssignableFrom(format);
    if (!current && !org.apache.hadoop.mapred.OutputFormat.class.isAssignableFrom(format)) {
      throw new IllegalArgumentException(
          format.getName() + " is not an OutputFormat of either API");
    }
    Configuration job = new Configuration(configuration);
    job.set("mapreduce.job.output.key.class", key.getName());
    job.set("mapreduce.job.output.value.class", value.getName());
    job.set(
        current ? "mapreduce.job.outputformat.class" : "mapred.output.format.class",
        format.getName());
    HadoopSave.run(pairs, HadoopSettings.of(job), current);
  }

  /** The format is an OutputFormat of either API. As a rule, it refuses a path that exists. */
  public static <K, V> void saveAsHadoopFile(
      PairRdd<K, V> pairs,
      String path,
      Class<K> key,
      Class<V> value,
      Class<?> format,
      Configuration configuration) {
    saveAsHadoopDataset(pairs, key, value, format, with(configuration, OUTPUT, path));
  }

  /** A path without a scheme is made absolute here, as a task may have another working folder. */
  private static Configuration with(Configuration configuration, String name, String path) {
    try {
      var given = new org.apache.hadoop.fs.Path(path);
      String full = given.getFileSystem(configuration).makeQualified(given).toString();
      Configuration copy = new Configuration(configuration);
      copy.set(
          name, name.equals(INPUT) ? org.apache.hadoop.util.StringUtils.escapeString(full) : full);
      return copy;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach " + path + ": " + e.getMessage(), e);
    }
  }
}
