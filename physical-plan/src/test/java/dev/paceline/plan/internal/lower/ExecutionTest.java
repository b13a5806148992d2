package dev.paceline.plan.internal.lower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.JoinMethod.Strategy;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Limit;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.Shared;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.Node;
import dev.paceline.rdd.internal.lineage.ResultStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** What small random tables cannot show: many vectors, shuffled rows, skipped chunks and order. */
class ExecutionTest {
  private static final RddContext CONTEXT = RddContext.local(2);
  private static final int ROWS = 50_000;
  private static final int PARTITIONS = 4;

  /** An ascending id, a key with ten values, and runs of seven. */
  private static final Scan FACTS =
      Plans.scan(
          "f",
          series(ROWS, row -> row),
          series(ROWS, row -> row * 7 % 10),
          series(ROWS, row -> row / 7));

  @AfterAll
  static void stop() {
    CONTEXT.close();
  }

  @Test
  void keysWithMoreMatchesThanAVectorHoldsGiveEveryPair() {
    Scan few = Plans.scan("d", new long[] {3, 11, 3});
    for (Strategy strategy : Strategy.values()) {
      for (Side build : Side.values()) {
        Join join = join(few, 0, FACTS, 1, JoinType.INNER, strategy, build);
        PlanNode totals =
            Aggregate.of(
                join,
                List.of(),
                List.of(AggregateFormula.of(Count.of()), Total.sum(ColumnRef.of(join.schema(), 1))),
                List.of("pairs", "ids"));

        long ids = LongStream.range(0, ROWS).filter(row -> row * 7 % 10 == 3).sum();
        assertThat(Plans.run(CONTEXT, totals, PARTITIONS))
            .containsExactly(List.of(2L * ROWS / 10, BigDecimal.valueOf(2 * ids)));
      }
    }
  }

  @Test
  void aBroadcastLeftSideIsJudgedByAllProbingTasks() {
    Scan even = Plans.scan("e", series(ROWS, row -> 2 * row));
    Join anti = join(FACTS, 0, even, 0, JoinType.ANTI, Strategy.BROADCAST, Side.LEFT);

    assertThat(column(anti, 0))
        .isEqualTo(LongStream.range(0, ROWS).filter(id -> id % 2 == 1).boxed().toList());
  }

  @Test
  void anAggregateShufflesOneRowForEachGroupAndTask() {
    assertThat(shuffledRows(countBy(FACTS, 1))).isEqualTo(10 * PARTITIONS);
  }

  @Test
  void groupingByAnAscendingColumnShufflesNothing() {
    PlanNode runs = countBy(new Scan("f", FACTS.table(), List.of(2)), 0);

    assertThat(shuffledRows(runs)).isZero();
    assertThat(Plans.run(CONTEXT, runs, PARTITIONS))
        .isEqualTo(
            LongStream.rangeClosed(0, ROWS / 7)
                .mapToObj(run -> List.<Object>of(run, Math.min(7, ROWS - 7 * run)))
                .toList());
  }

  @Test
  void aggregatesThatRunInRoundsGiveEachGroupOnce() {
    int rows = 600_000;
    for (LongUnaryOperator key :
        List.<LongUnaryOperator>of(row -> row / 3, row -> row * 7 % 200_000)) {
      PlanNode sizes = countBy(countBy(Plans.scan("t", series(rows, key)), 0), 1);

      assertThat(Plans.run(CONTEXT, sizes, 2)).containsExactly(List.of(3L, 200_000L));
    }
  }

  @Test
  void overlappingIntervalsAreFoundWithoutTryingEveryPair() {
    int rows = 400_000;
    Scan spans =
        Plans.scan(
            "s", series(rows, row -> row * 7 % rows), series(rows, row -> row * 7 % rows + 2));
    Schema both = spans.schema().concat(spans.schema());
    Expression overlap =
        Logical.and(
            List.of(
                new Comparison(
                    Comparison.Operator.LESS, ColumnRef.of(both, 0), ColumnRef.of(both, 3)),
                new Comparison(
                    Comparison.Operator.LESS, ColumnRef.of(both, 2), ColumnRef.of(both, 1))));
    Join join =
        new Join(
            spans,
            spans,
            JoinType.INNER,
            List.of(),
            overlap,
            new JoinMethod(Strategy.BROADCAST, Side.RIGHT, "no keys"));

    assertThat(column(new Aggregate(join, List.of(), List.of(Count.of())), 0))
        .containsExactly(3L * rows - 2);
  }

  @Test
  void aSideThatIsAlreadyPartitionedIsNotMovedAgain() {
    Scan keys = Plans.scan("d", series(10, row -> row));
    Join once = join(FACTS, 1, keys, 0, JoinType.INNER, Strategy.PARTITIONED, Side.RIGHT);
    Join twice = join(once, 1, keys, 0, JoinType.INNER, Strategy.PARTITIONED, Side.RIGHT);

    assertThat(shuffledRows(countBy(twice, 1))).isEqualTo(ROWS + 10 + 10);
  }

  @Test
  void bucketedTablesJoinWithoutAnExchange() {
    BucketedTable bucketed =
        BucketedTable.of(CONTEXT, FACTS.table(), List.of(0), new ExecutionSettings(PARTITIONS, 1));
    Scan scan = new Scan("f", bucketed.table(), List.of(1, 0), Optional.of(bucketed.buckets()));
    Join join = join(scan, 1, scan, 1, JoinType.INNER, Strategy.PARTITIONED, Side.RIGHT);

    assertThat(shuffledRows(join)).isZero();
    assertThat(column(join, 3).stream().sorted().toList())
        .isEqualTo(LongStream.range(0, ROWS).boxed().toList());
  }

  @Test
  void chunksOutsideAFiltersRangeAreSkipped() {
    List<Batch> chunks =
        LongStream.range(0, 3)
            .mapToObj(
                chunk ->
                    new Batch(
                        List.of(
                            new LongColumn(series(ROWS, row -> chunk * ROWS + row), ROWS, null)),
                        ROWS))
            .toList();
    Scan scan = Plans.scan("t", List.of(DataType.BIGINT), chunks);
    Filter last =
        new Filter(
            scan,
            new Comparison(
                Comparison.Operator.LESS,
                Literal.of(3 * ROWS - 2),
                ColumnRef.of(scan.schema(), 0)));

    assertThat(Plans.execution(CONTEXT, last, 1).explain())
        .contains("50,000 rows in 1 of 3 chunks");
    assertThat(column(last, 0)).containsExactly(3L * ROWS - 1);
  }

  @Test
  void limitAndOffsetCountAcrossPartitionsInOrder() {
    assertThat(column(new Limit(FACTS, Literal.of(12_498), Literal.of(4)), 0))
        .containsExactly(12_498L, 12_499L, 12_500L, 12_501L);
    assertThat(column(new Limit(FACTS, Literal.of(ROWS - 1), Literal.nullOf(DataType.BIGINT)), 0))
        .containsExactly(ROWS - 1L);
    assertThatThrownBy(() -> column(new Limit(FACTS, Literal.of(0), Literal.of(-1)), 0))
        .hasMessage("LIMIT must be zero or more, but is -1.");
  }

  @Test
  void sumsCarryBeyondALong() {
    Scan huge =
        Plans.scan("h", series(ROWS, row -> row % 5 == 0 ? Long.MIN_VALUE : Long.MAX_VALUE));
    PlanNode sum =
        Aggregate.of(
            huge, List.of(), List.of(Total.sum(ColumnRef.of(huge.schema(), 0))), List.of("sum"));

    BigDecimal ofFive =
        BigDecimal.valueOf(Long.MAX_VALUE)
            .multiply(BigDecimal.valueOf(4))
            .add(BigDecimal.valueOf(Long.MIN_VALUE));
    assertThat(Plans.run(CONTEXT, sum, PARTITIONS))
        .containsExactly(List.of(ofFive.multiply(BigDecimal.valueOf(ROWS / 5))));
  }

  @Test
  void everyTasksWorkCanBeSerialized() throws IOException {
    Scan keys = Plans.scan("d", series(10, row -> row));
    Join inner =
        join(FACTS, 1, new Shared("keys", keys), 0, JoinType.INNER, Strategy.BROADCAST, Side.RIGHT);
    Join semi = join(inner, 0, FACTS, 2, JoinType.SEMI, Strategy.BROADCAST, Side.LEFT);
    Join outer = join(semi, 1, keys, 0, JoinType.FULL, Strategy.PARTITIONED, Side.RIGHT);
    PlanNode plan =
        new Limit(
            new Sort(countBy(outer, 2), List.of(new SortKey(1, true, false))),
            Literal.of(0),
            Literal.of(3));

    Node<Batch> lineage = Primitives.lineage(Plans.execution(CONTEXT, plan, PARTITIONS).rdd());
    try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
      assertThatCode(() -> out.writeObject(lineage)).doesNotThrowAnyException();
    }
  }

  private static long[] series(int count, LongUnaryOperator value) {
    return LongStream.range(0, count).map(value).toArray();
  }

  private static Join join(
      PlanNode left,
      int leftKey,
      PlanNode right,
      int rightKey,
      JoinType type,
      Strategy strategy,
      Side build) {
    JoinKey key =
        new JoinKey(
            ColumnRef.of(left.schema(), leftKey),
            ColumnRef.of(right.schema(), rightKey),
            JoinKey.Nulls.NEVER_MATCH);
    return new Join(
        left,
        right,
        type,
        List.of(key),
        Literal.TRUE,
        new JoinMethod(strategy, build, "as the test asks"));
  }

  private static PlanNode countBy(PlanNode input, int key) {
    return new Aggregate(input, List.of(key), List.of(Count.of()));
  }

  private static List<Object> column(PlanNode plan, int index) {
    return Plans.run(CONTEXT, plan, PARTITIONS).stream().map(row -> row.get(index)).toList();
  }

  private static long shuffledRows(PlanNode plan) {
    try (ResultStream<Batch> stream = Plans.execution(CONTEXT, plan, PARTITIONS).stream()) {
      assertThat(Iterators.toList(stream)).isNotEmpty();
      return stream.metrics().shuffledRows();
    }
  }
}
