package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.metrics.StorageInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BlockStatus;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageStatus;
import scala.jdk.javaapi.CollectionConverters;

/** Asks Spark what is persisted. Its own report trails the jobs, so this asks the block master. */
final class StorageReport {
  private record Block(RDDBlockId id, BlockStatus status) {}

  private StorageReport() {}

  /** Bytes count every replica. */
  static List<StorageInfo> of(SparkContext spark, Translator translator) {
    Map<Integer, List<Block>> byRdd = InSpark.get(() -> blocks(spark));
    List<StorageInfo> report = new ArrayList<>();
    for (Node<?> node : translator.persistedNodes()) {
      NodeState.Persisted persisted = translator.stateOf(node).persisted().orElse(null);
      List<Block> blocks = persisted == null ? null : byRdd.get(persisted.segment().rdd().id());
      if (persisted != null && blocks != null) {
        report.add(
            new StorageInfo(
                node.id(),
                node.label(),
                persisted.storage().levelName(),
                node.numPartitions(),
                (int) blocks.stream().map(Block::id).distinct().count(),
                blocks.stream().mapToLong(block -> block.status.memSize()).sum(),
                blocks.stream().mapToLong(block -> block.status.diskSize()).sum()));
      }
    }
    report.sort(Comparator.comparingInt(StorageInfo::rddId));
    return report;
  }

  private static Map<Integer, List<Block>> blocks(SparkContext spark) {
    Map<Integer, List<Block>> byRdd = new HashMap<>();
    for (StorageStatus executor : spark.env().blockManager().master().getStorageStatus()) {
      Map<BlockId, BlockStatus> held = CollectionConverters.asJava(executor.rddBlocks());
      held.forEach(
          (id, status) -> {
            if (id instanceof RDDBlockId block && status.isCached()) {
              byRdd
                  .computeIfAbsent(block.rddId(), rdd -> new ArrayList<>())
                  .add(new Block(block, status));
            }
          });
    }
    return byRdd;
  }
}
