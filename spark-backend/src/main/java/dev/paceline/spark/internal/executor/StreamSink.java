package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.io.ChunkBuilder;
import dev.paceline.rdd.internal.io.Codec;
import dev.paceline.rdd.internal.memory.SizeSampler;
import dev.paceline.rdd.internal.remote.ClusterException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BroadcastBlockId;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.TaskFailureListener;
import scala.reflect.ClassTag;

/**
 * Delivers a partition of a result that the driver reads as it goes. All but the start stays in
 * Spark's block storage, twice over, so that the reader survives the loss of an executor.
 *
 * @param streamId above the ids of Spark's broadcasts. The blocks are filed under it as a
 *     broadcast's are, since one message then removes them all, whichever attempt wrote them.
 * @param maxSentBytes how much a task may send at once
 */
public record StreamSink(long streamId, long maxSentBytes) implements Sink {
  private static final int PACK_BYTES = 4 << 20;

  public static BlockId blockId(long streamId, String name) {
    return new BroadcastBlockId(streamId, name);
  }

  @Override
  public Iterator<?> drain(ExecutorTask task, int partition, Iterator<Object> elements) {
    BlockManager storage = SparkEnv.get().blockManager();
    Codec codec = new WireCodec(task.codecs().wire());
    SizeSampler sampler = new SizeSampler();
    List<Pack> sent = new ArrayList<>();
    List<String> kept = new ArrayList<>();
    // A task that is killed may still write after the driver has cleaned up.
    task.spark()
        .addTaskFailureListener(
            (TaskFailureListener)
                (context, failure) -> {
                  kept.forEach(name -> storage.removeBlock(blockId(streamId, name), true));
                });
    long bytes = 0;
    while (elements.hasNext()) {
      Pack pack = Pack.encoded(new ChunkBuilder(PACK_BYTES).fillFrom(elements, sampler), codec);
      bytes += pack.estimatedSize();
      if (bytes <= maxSentBytes) {
        sent.add(pack);
        continue;
      }
      String name = "task" + task.spark().taskAttemptId() + "_" + kept.size();
      kept.add(name);
      StorageLevel level = StorageLevel.MEMORY_AND_DISK_SER_2();
      if (!storage.putSingle(blockId(streamId, name), pack, level, true, ClassTag.AnyRef())) {
        throw new ClusterException(task.describeExecutor() + " has no room for a query's result.");
      }
    }
    return List.of(new Delivery(sent, kept, 0)).iterator();
  }
}
