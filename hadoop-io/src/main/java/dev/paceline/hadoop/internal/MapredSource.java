package dev.paceline.hadoop.internal;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.mapred.InputFormat;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.util.ReflectionUtils;

/** The pairs of an input format of the {@code mapred} API. */
public record MapredSource<K, V>(
    Class<? extends InputFormat<K, V>> format, HadoopSettings settings, int minSplits)
    implements Source<StoredSplit, Pair<K, V>> {
  @Override
  public List<StoredSplit> splits() throws IOException {
    JobConf job = settings.newConfiguration();
    List<StoredSplit> splits = new ArrayList<>();
    for (InputSplit split : ReflectionUtils.newInstance(format, job).getSplits(job, minSplits)) {
      splits.add(StoredSplit.of(split, split.getLocations()));
    }
    return splits;
  }

  @Override
  public List<String> preferredLocations(StoredSplit split) {
    return split.hosts();
  }

  @Override
  public Iterator<Pair<K, V>> read(TaskContext task, StoredSplit split) throws IOException {
    JobConf job = settings.newConfiguration();
    RecordReader<K, V> reader =
        ReflectionUtils.newInstance(format, job)
            .getRecordReader((InputSplit) split.restore(job), job, Reporter.NULL);
    task.addTaskCompletionListener(reader);
    return Pairs.from(
        task,
        () -> {
          K key = reader.createKey();
          V value = reader.createValue();
          return reader.next(key, value) ? Pair.of(key, value) : null;
        });
  }
}
