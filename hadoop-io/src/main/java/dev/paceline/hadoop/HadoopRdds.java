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
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.util.StringUtils;

/**
 * Reads and writes pairs through Hadoop's formats, of the {@code mapred} API or, in the methods
 * named after Spark's {@code newAPI}, of the {@code mapreduce} API.
 *
 * <p>The configuration is copied when a method is called, and what it leaves open is taken from the
 * site's settings. No two pairs share a Writable, although readers reuse theirs; an object of any
 * other kind is passed on as it comes. Formats that need no path, as those of HBase and other
 * stores, are set up in the configuration and used through the methods without one.
 */
public final class HadoopRdds {
  private HadoopRdds() {}

  /** A partition for each split, which prefers the hosts that the split names. */
  public static <K, V, F extends org.apache.hadoop.mapred.InputFormat<K, V>>
      PairRdd<K, V> hadoopRdd(RddContext context, Class<F> format, Configuration configuration) {
    return PairRdd.fromRdd(
        context.source(
            new MapredSource<K, V>(format, settings(configuration), context.defaultParallelism())));
  }

  /** As {@link #hadoopRdd}, for a file, a folder or a glob. */
  public static <K, V, F extends org.apache.hadoop.mapred.InputFormat<K, V>>
      PairRdd<K, V> hadoopFile(
          RddContext context, String path, Class<F> format, Configuration configuration) {
    return hadoopRdd(context, format, withInput(configuration, path));
  }

  /** A partition for each split, which prefers the hosts that the split names. */
  public static <K, V, F extends InputFormat<K, V>> PairRdd<K, V> newApiHadoopRdd(
      RddContext context, Class<F> format, Configuration configuration) {
    return PairRdd.fromRdd(
        context.source(new MapreduceSource<K, V>(format, settings(configuration))));
  }

  /** As {@link #newApiHadoopRdd}, for a file, a folder or a glob. */
  public static <K, V, F extends InputFormat<K, V>> PairRdd<K, V> newApiHadoopFile(
      RddContext context, String path, Class<F> format, Configuration configuration) {
    return newApiHadoopRdd(context, format, withInput(configuration, path));
  }

  /**
   * Each partition is a task of the format's committer, and the job is committed once all are.
   *
   * @param format an OutputFormat of either API
   */
  public static <K, V> void saveAsHadoopDataset(
      PairRdd<K, V> pairs,
      Class<K> key,
      Class<V> value,
      Class<?> format,
      Configuration configuration) {
    HadoopSave.run(pairs, key, value, format, HadoopSettings.completed(configuration));
  }

  /**
   * As {@link #saveAsHadoopDataset}, into a folder. As a rule, a format refuses one that exists.
   */
  public static <K, V> void saveAsHadoopFile(
      PairRdd<K, V> pairs,
      String path,
      Class<K> key,
      Class<V> value,
      Class<?> format,
      Configuration configuration) {
    Configuration job = HadoopSettings.completed(configuration);
    job.set(FileOutputFormat.OUTDIR, qualified(path, job));
    HadoopSave.run(pairs, key, value, format, job);
  }

  private static HadoopSettings settings(Configuration configuration) {
    return HadoopSettings.of(HadoopSettings.completed(configuration));
  }

  private static Configuration withInput(Configuration configuration, String path) {
    Configuration job = HadoopSettings.completed(configuration);
    job.set(FileInputFormat.INPUT_DIR, StringUtils.escapeString(qualified(path, job)));
    return job;
  }

  /** A path without a scheme is made absolute here, as a task may have another working folder. */
  private static String qualified(String path, Configuration configuration) {
    try {
      Path given = new Path(path);
      return given.getFileSystem(configuration).makeQualified(given).toString();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach " + path + ": " + e.getMessage(), e);
    }
  }
}
