package dev.paceline.hadoop.internal;

import static java.util.Objects.requireNonNull;
import static org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter.FILEOUTPUTCOMMITTER_ALGORITHM_VERSION;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.JobContextImpl;
import org.apache.hadoop.mapred.JobID;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapred.TaskAttemptContextImpl;
import org.apache.hadoop.mapred.TaskAttemptID;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.OutputFormat;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.util.ReflectionUtils;

/**
 * Takes an output format through the steps of a job. The contexts are those of the {@code mapred}
 * API, which serve both.
 *
 * @param current whether the format is of the {@code mapreduce} API
 */
public record HadoopSave<K, V>(HadoopSettings settings, boolean current, String jobName)
    implements Serializable {
  /** The configuration is the job's own, and is changed. */
  public static <K, V> void run(
      PairRdd<K, V> pairs, Class<K> key, Class<V> value, Class<?> format, Configuration job) {
    boolean current = OutputFormat.class.isAssignableFrom(format);
    if (!current && !org.apache.hadoop.mapred.OutputFormat.class.isAssignableFrom(format)) {
      throw new IllegalArgumentException(
          format.getName() + " is not an OutputFormat of either API");
    }
    job.set(MRJobConfig.OUTPUT_KEY_CLASS, key.getName());
    job.set(MRJobConfig.OUTPUT_VALUE_CLASS, value.getName());
    job.set(
        current ? MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR : "mapred.output.format.class",
        format.getName());
    // In Hadoop's default version, tasks publish their own files, which a failed job leaves behind.
    if (HadoopSettings.isLeftOpen(job, FILEOUTPUTCOMMITTER_ALGORITHM_VERSION)) {
      job.setInt(FILEOUTPUTCOMMITTER_ALGORITHM_VERSION, 1);
    }
    try {
      new HadoopSave<K, V>(
              HadoopSettings.of(job), current, Long.toString(System.currentTimeMillis()))
          .runJob(pairs);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot save: " + e.getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UncheckedIOException(new InterruptedIOException("Saving was interrupted"));
    }
  }

  private void runJob(PairRdd<K, V> pairs) throws IOException, InterruptedException {
    JobConf configuration = settings.newConfiguration();
    JobContextImpl job = new JobContextImpl(configuration, new JobID(jobName, 0));
    if (current) {
      format(configuration).checkOutputSpecs(job);
    } else {
      configuration.getOutputFormat().checkOutputSpecs(null, configuration);
    }
    OutputCommitter committer = committer(attempt(configuration, 0, 0));
    committer.setupJob(job);
    try {
      pairs.foreachPartition(this::runTask);
      committer.commitJob(job);
    } catch (IOException | RuntimeException e) {
      committer.abortJob(job, JobStatus.State.FAILED);
      throw e;
    }
  }

  private void runTask(Iterator<Pair<K, V>> pairs) throws IOException, InterruptedException {
    TaskContext task = requireNonNull(TaskContext.get());
    // Spark counts attempts anew when it runs a stage again, while the old ones may still write.
    int number = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);
    TaskAttemptContextImpl attempt =
        attempt(settings.newConfiguration(), task.partitionId(), number);
    OutputCommitter committer = committer(attempt);
    committer.setupTask(attempt);
    try {
      write(pairs, attempt, task.partitionId());
      if (committer.needsTaskCommit(attempt)) {
        committer.commitTask(attempt);
      }
    } catch (IOException | RuntimeException e) {
      committer.abortTask(attempt);
      throw e;
    }
  }

  @SuppressWarnings("unchecked") // The caller vouches for the format's keys and values.
  private void write(Iterator<Pair<K, V>> pairs, TaskAttemptContextImpl attempt, int partition)
      throws IOException, InterruptedException {
    JobConf job = attempt.getJobConf();
    if (current) {
      var writer = format(job).getRecordWriter(attempt);
      try {
        while (pairs.hasNext()) {
          Pair<K, V> pair = pairs.next();
          writer.write(pair.key(), pair.value());
        }
      } finally {
        writer.close(attempt);
      }
      return;
    }
    org.apache.hadoop.mapred.RecordWriter<K, V> writer =
        job.getOutputFormat()
            .getRecordWriter(
                null, job, String.format(Locale.ROOT, "part-%05d", partition), Reporter.NULL);
    try {
      while (pairs.hasNext()) {
        Pair<K, V> pair = pairs.next();
        writer.write(pair.key(), pair.value());
      }
    } finally {
      writer.close(Reporter.NULL);
    }
  }

  private TaskAttemptContextImpl attempt(JobConf configuration, int partition, int number) {
    TaskAttemptID id = new TaskAttemptID(jobName, 0, TaskType.REDUCE, partition, number);
    configuration.set(MRJobConfig.ID, id.getJobID().toString());
    configuration.set(MRJobConfig.TASK_ID, id.getTaskID().toString());
    configuration.set(MRJobConfig.TASK_ATTEMPT_ID, id.toString());
    configuration.setInt(MRJobConfig.TASK_PARTITION, partition);
    return new TaskAttemptContextImpl(configuration, id);
  }

  private OutputCommitter committer(TaskAttemptContextImpl attempt)
      throws IOException, InterruptedException {
    return current
        ? format(attempt.getJobConf()).getOutputCommitter((TaskAttemptContext) attempt)
        : attempt.getJobConf().getOutputCommitter();
  }

  @SuppressWarnings("unchecked") // As above.
  private OutputFormat<K, V> format(JobConf job) {
    return (OutputFormat<K, V>)
        ReflectionUtils.newInstance(job.getClass(MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR, null), job);
  }
}
