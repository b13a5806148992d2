package dev.paceline.hadoop.internal;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.internal.lineage.Task;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.task.JobContextImpl;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.hadoop.util.ReflectionUtils;

/** The pairs of an input format of the {@code mapreduce} API. */
public record MapreduceSource<K, V>(
    Class<? extends InputFormat<K, V>> format, HadoopSettings settings)
    implements Source<StoredSplit, Pair<K, V>> {
  /** Hadoop's cloning needs a constructor without arguments, which ORC's rows, for one, lack. */
  private static final ClassValue<Boolean> CLONEABLE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Stream.of(type.getDeclaredConstructors())
              .anyMatch(it -> it.getParameterCount() == 0);
        }
      };

  @Override
  public List<StoredSplit> splits() throws IOException, InterruptedException {
    Configuration job = settings.newConfiguration();
    List<StoredSplit> splits = new ArrayList<>();
    for (InputSplit split :
        ReflectionUtils.newInstance(format, job).getSplits(new JobContextImpl(job, new JobID()))) {
      splits.add(StoredSplit.of((Writable) split, split.getLocations()));
    }
    return splits;
  }

  @Override
  public List<String> preferredLocations(StoredSplit split) {
    return split.hosts();
  }

  @Override
  public Iterator<Pair<K, V>> read(TaskContext task, StoredSplit stored)
      throws IOException, InterruptedException {
    Configuration job = settings.newConfiguration();
    TaskAttemptContext attempt =
        new TaskAttemptContextImpl(
            job,
            new TaskAttemptID(
                "paceline",
                task.stageId(),
                TaskType.MAP,
                task.partitionId(),
                task.attemptNumber()));
    InputSplit split = (InputSplit) stored.restore(job);
    RecordReader<K, V> reader =
        ReflectionUtils.newInstance(format, job).createRecordReader(split, attempt);
    task.addTaskCompletionListener(reader);
    reader.initialize(split, attempt);
    return Pairs.from(
        task,
        () ->
            reader.nextKeyValue()
                ? Pair.of(
                    copy(reader.getCurrentKey(), job, task),
                    copy(reader.getCurrentValue(), job, task))
                : null);
  }

  @SuppressWarnings("unchecked") // A clone has the class of its original.
  private static <T> T copy(T value, Configuration job, TaskContext task) {
    if (!(value instanceof Writable writable)) {
      return value;
    }
    return CLONEABLE.get(value.getClass())
        ? (T) WritableUtils.clone(writable, job)
        : ((Task) task).codecs().isolate(value);
  }
}
