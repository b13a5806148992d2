package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Bits;
import dev.paceline.columnar.internal.IntColumn;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.operator.BuildRowJudge;
import dev.paceline.plan.internal.operator.JoinSpec;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import dev.paceline.rdd.internal.engine.Routed;
import dev.paceline.rdd.internal.lineage.Iterators;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Judges a broadcast left side that many tasks probe. Each sends the bits of the rows that it
 * matched to the next stage, where a task ORs them for one share of the rows and gives those rows.
 */
final class MatchBitsExchange {
  private MatchBitsExchange() {}

  static Flow judge(JoinSpec spec, LazyBroadcast<JoinTable> table, Flow probe) {
    int shares = probe.placement().partitions();
    Rdd<Routed<Batch>> bits =
        probe.into(
            (task, rows) -> {
              long[] matched =
                  BuildRowJudge.matchedRows(spec, table.value(task), rows, task::checkCancelled);
              return IntStream.range(0, shares)
                  .mapToObj(share -> new Routed<>(share, share(matched, share, shares)))
                  .iterator();
            });
    Inlet judged =
        Inlet.of(
            Exchanges.shuffle(bits, "match bits", shares),
            (task, batches) -> judgeShare(spec.type(), table.value(task), batches));
    return Flow.from("judge", judged, probe.schema(), Placement.unknown(shares), probe.outline())
        .reading(List.of(table));
  }

  /** A row for each word of the share: its index, and its bits. */
  private static Batch share(long[] matched, int share, int shares) {
    int from = (int) ((long) matched.length * share / shares);
    int to = (int) (matched.length * (share + 1L) / shares);
    int count = to - from;
    return new Batch(
        List.of(
            new IntColumn(IntStream.range(from, to).toArray(), count, null),
            new LongColumn(Arrays.copyOfRange(matched, from, to), count, null)),
        count);
  }

  private static RowSource judgeShare(JoinType type, JoinTable table, Iterator<Batch> batches) {
    long[] matched = new long[Bits.words(table.rowCount())];
    int from = matched.length;
    int to = 0;
    for (Batch batch : Iterators.toList(batches)) {
      for (int row = 0; row < batch.rowCount(); row++) {
        int word = (int) ((IntegerColumn) batch.column(0)).getLong(row);
        matched[word] |= ((IntegerColumn) batch.column(1)).getLong(row);
        from = Math.min(from, word);
        to = Math.max(to, word + 1);
      }
    }
    return BuildRowJudge.judge(
        type,
        table,
        matched,
        from * Long.SIZE,
        (int) Math.min(table.rowCount(), (long) to * Long.SIZE));
  }
}
