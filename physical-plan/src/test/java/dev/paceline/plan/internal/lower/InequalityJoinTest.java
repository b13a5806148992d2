package dev.paceline.plan.internal.lower;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.rdd.RddContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Joins on a key and on a time that is up to ten later than the left row's. */
class InequalityJoinTest {
  private static final RddContext CONTEXT = RddContext.local(2);
  private static final List<DataType> TYPES = List.of(DataType.BIGINT, DataType.BIGINT);

  @AfterAll
  static void stop() {
    CONTEXT.close();
  }

  /** A key's rows are all tried, searched as they come, or sorted and then searched. */
  @ParameterizedTest
  @ValueSource(ints = {2000, 80, 4})
  void everyWayFindsThePairsOfNestedLoops(int keys) {
    Random random = new Random(keys);
    List<List<Long>> rows = new ArrayList<>();
    for (int row = 0; row < 400; row++) {
      rows.add(
          Arrays.asList(
              row % 17 == 0 ? null : random.nextLong(keys),
              row % 19 == 0 ? null : random.nextLong(60)));
    }
    List<List<Object>> expected = new ArrayList<>();
    List<List<Long>> whole = rows.stream().filter(row -> !row.contains(null)).toList();
    for (List<Long> left : whole) {
      for (List<Long> right : whole) {
        long wait = right.get(1) - left.get(1);
        if (left.get(0).equals(right.get(0)) && wait > 0 && wait <= 10) {
          expected.add(List.of(left.get(0), left.get(1), right.get(0), right.get(1)));
        }
      }
    }

    assertThat(expected).isNotEmpty();
    for (Side build : Side.values()) {
      assertThat(Plans.bag(join(rows, rows, build))).isEqualTo(Plans.bag(expected));
    }
  }

  @Test
  void aRowWithoutAPartnerCannotFailTheQuery() {
    List<List<Long>> left = List.of(List.of(1L, 5L), List.of(2L, Long.MAX_VALUE));

    assertThat(join(left, List.of(List.of(1L, 6L)), Side.LEFT))
        .containsExactly(List.of(1L, 5L, 1L, 6L));
  }

  private static List<List<Object>> join(
      List<List<Long>> left, List<List<Long>> right, Side build) {
    Expression soon =
        Logical.and(
            List.of(
                new Comparison(Comparison.Operator.GREATER, column(3), column(1)),
                new Comparison(
                    Comparison.Operator.LESS_OR_EQUAL,
                    column(3),
                    new Arithmetic(
                        Arithmetic.Operator.ADD, column(1), Literal.of(10), DataType.BIGINT))));
    JoinKey key = new JoinKey(column(0), column(0), JoinKey.Nulls.NEVER_MATCH);
    JoinMethod method = new JoinMethod(JoinMethod.Strategy.BROADCAST, build, "as the test asks");
    return Plans.run(
        CONTEXT, new Join(scan(left), scan(right), JoinType.INNER, List.of(key), soon, method), 2);
  }

  private static Scan scan(List<List<Long>> rows) {
    return Plans.scan("t", TYPES, List.of(Batch.ofRows(TYPES, rows)));
  }

  private static ColumnRef column(int index) {
    return new ColumnRef(index, DataType.BIGINT, true);
  }
}
