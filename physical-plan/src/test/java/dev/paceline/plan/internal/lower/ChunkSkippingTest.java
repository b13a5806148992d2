package dev.paceline.plan.internal.lower;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Limit;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.rdd.RddContext;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** Scans skip the chunks that something known only at run time rules out. */
class ChunkSkippingTest {
  private static final RddContext CONTEXT = RddContext.local(2);

  private final Set<Integer> chunksRead = ConcurrentHashMap.newKeySet();

  /** The numbers from 0 to 999 in ten chunks. */
  private final Scan log = watchedLog();

  @AfterAll
  static void stop() {
    CONTEXT.close();
  }

  @Test
  void aJoinReadsOnlyTheChunksInTheRangeOfItsKeys() {
    Scan wanted = Plans.scan("w", new long[] {399, 250});
    JoinKey key =
        new JoinKey(
            ColumnRef.of(log.schema(), 0),
            ColumnRef.of(wanted.schema(), 0),
            JoinKey.Nulls.NEVER_MATCH);

    assertThat(firstColumn(semiJoin(wanted, List.of(key), Literal.TRUE), 3))
        .containsExactly(250L, 399L);
    assertThat(chunksRead).containsExactlyInAnyOrder(2, 3);
  }

  @Test
  void aJoinReadsOnlyTheChunksThatCanPassItsInequality() {
    Scan wanted = Plans.scan("w", new long[] {998, 997});
    Expression later =
        new Comparison(
            Comparison.Operator.GREATER,
            new ColumnRef(0, DataType.BIGINT, true),
            new ColumnRef(1, DataType.BIGINT, true));

    assertThat(firstColumn(semiJoin(wanted, List.of(), later), 3)).containsExactly(998L, 999L);
    assertThat(chunksRead).containsExactly(9);
  }

  @Test
  void theLastRowsOfALogCostOneChunk() {
    assertThat(firstColumn(top(log, List.of(new SortKey(0, true, false)), 3), 1))
        .containsExactly(999L, 998L, 997L);
    assertThat(chunksRead).containsExactly(9);
  }

  @Test
  void theFirstRowsAreThoseOfTheWholeOrder() {
    List<DataType> types = List.of(DataType.BIGINT, DataType.decimal(9, 2));
    for (int seed = 0; seed < 300; seed++) {
      RandomData random = new RandomData(seed);
      Scan scan =
          Plans.scan(
              "t",
              types,
              Stream.generate(() -> random.batch(types, 1 + random.below(6))).limit(8).toList());
      PlanNode input =
          new Filter(
              scan,
              new Comparison(
                  Comparison.Operator.NOT_EQUAL, ColumnRef.of(scan.schema(), 0), Literal.of(1)));
      int first = random.below(2);
      List<SortKey> keys =
          List.of(
              new SortKey(first, random.below(2) == 0, random.below(3) == 0),
              new SortKey(1 - first, false, false));
      int limit = random.below(9);

      assertThat(Plans.run(CONTEXT, top(input, keys, limit), 1 + random.below(3)))
          .as("seed %d", seed)
          .isEqualTo(Plans.run(CONTEXT, new Sort(input, keys), 1).stream().limit(limit).toList());
    }
  }

  private static PlanNode top(PlanNode input, List<SortKey> keys, int limit) {
    return new Limit(new Sort(input, keys), Literal.of(0), Literal.of(limit));
  }

  private PlanNode semiJoin(Scan right, List<JoinKey> keys, Expression residual) {
    return new Join(
        log,
        right,
        JoinType.SEMI,
        keys,
        residual,
        new JoinMethod(JoinMethod.Strategy.BROADCAST, Side.RIGHT, "as the test asks"));
  }

  private static List<Object> firstColumn(PlanNode plan, int partitions) {
    return Plans.run(CONTEXT, plan, partitions).stream().map(row -> row.get(0)).toList();
  }

  private Scan watchedLog() {
    Scan plain =
        Plans.scan(
            "log",
            List.of(DataType.BIGINT),
            IntStream.range(0, 10)
                .mapToObj(chunk -> LongStream.range(100L * chunk, 100L * chunk + 100).toArray())
                .map(values -> new Batch(List.of(new LongColumn(values, 100, null)), 100))
                .toList());
    List<Chunk> watched =
        IntStream.range(0, 10)
            .<Chunk>mapToObj(i -> new Watched(plain.table().chunks().get(i), i, chunksRead))
            .toList();
    return new Scan(
        "log", new TableData(plain.schema(), plain.table().statistics(), watched), List.of(0));
  }

  private record Watched(Chunk chunk, int number, Set<Integer> read) implements Chunk {
    @Override
    public int rowCount() {
      return chunk.rowCount();
    }

    @Override
    public Batch read(List<Integer> columns) {
      read.add(number);
      return chunk.read(columns);
    }

    @Override
    public Optional<ValueRange> range(int column) {
      return chunk.range(column);
    }
  }
}
