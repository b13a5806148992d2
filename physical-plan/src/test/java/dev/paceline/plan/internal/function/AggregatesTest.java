package dev.paceline.plan.internal.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.UnionAll;
import dev.paceline.rdd.RddContext;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AggregatesTest {
  /** DuckDB's spelling follows "=>" where it differs. */
  private static final List<String> CALLS =
      """
      count(); count(s); sum(i); sum(money); sum(wide); sum(x); sum(flag); count_if(flag); avg(i)
      avg(money); avg(ts); avg(d); min(i); max(money); min(wide); max(wide); min(x); max(x); min(s)
      max(s); max(ts); min(flag); bool_and(flag); bool_or(flag); any_value(s); any_value(wide)
      first(i); first(s); last(x); last(s); arg_min(s, id); arg_max(x, id); arg_max_null(s, id)
      arg_min(id, "||"(s, id)); arg_max(s, "||"(id, '')); string_agg(s); string_agg(i, ' - '); product(x)
      bit_and(i); bit_or(k); bit_xor(i); var_samp(x); var_pop(money); stddev(i); stddev_pop(x); sem(x)
      var_samp("+"(x, 10000000)) => var_samp(x); covar_samp(x, i); covar_pop(x, i); corr(x, money)
      regr_slope(x, i); regr_intercept(x, i); regr_r2(x, i); regr_avgx(x, i); regr_avgy(x, i)
      regr_sxx(x, i); regr_syy(x, i); regr_sxy(x, i); regr_count(x, i); skewness(x); kurtosis(x)
      geomean("+"(k, 1)); weighted_avg(x, "+"(k, 1)); median(i); median(x); median(s); median(d); median(ts)
      median(money) => median(money::DOUBLE); quantile_cont(x, 0.9); quantile_cont(i, -0.25)
      quantile_disc(money, 0.07); quantile_disc(wide, 0.5); quantile_disc(s, -0.3); quantile_disc(i, 0)
      quantile_disc(d, 1); mad(x); mode(i); mode(s); mode(x); entropy(i); entropy(s)
      approx_count_distinct(s) => count(DISTINCT s); approx_count_distinct(k) => count(DISTINCT k)
      min(NULL); sum(NULL); first(NULL)\
      """
          .lines()
          .flatMap(line -> Stream.of(line.split("; ", -1)))
          .toList();

  private static final RddContext CONTEXT = RddContext.local(2);
  private static final DuckDb DUCK_DB = new DuckDb();
  private static final SampleTable TABLE = new SampleTable(DUCK_DB, "t", 300, 1);

  @AfterAll
  static void close() throws SQLException {
    CONTEXT.close();
    DUCK_DB.close();
  }

  private static AggregateFormula bind(String call) {
    Notation notation = SampleTable.notation(call);
    return FunctionRegistry.builtIn().bindAggregate(notation.name(), notation.arguments());
  }

  private static void check(
      PlanNode input, List<Integer> keys, List<String> calls, int partitions, String rest) {
    String selected =
        calls.stream()
            .map(call -> call.replaceAll(".* => ", "") + "::VARCHAR")
            .collect(Collectors.joining(", "));
    PlanNode plan =
        Aggregate.of(input, keys, calls.stream().map(AggregatesTest::bind).toList(), calls);
    SampleTable.assertAgrees(
        CONTEXT, plan, partitions, calls, DUCK_DB.query("SELECT " + selected + " FROM t " + rest));
  }

  private static List<String> splittable() {
    return CALLS.stream()
        .filter(call -> bind(call).calls().stream().allMatch(AggregateCall::isSplittable))
        .toList();
  }

  @Test
  void agreeInOneTask() {
    check(TABLE.scan(), List.of(1), CALLS, 1, "GROUP BY grp ORDER BY grp");
  }

  @Test
  void agreeWhenStatesAreMerged() {
    check(TABLE.scan(), List.of(1), splittable(), 3, "GROUP BY grp ORDER BY grp");
    check(TABLE.scan(), List.of(), splittable(), 3, "");
  }

  @Test
  void agreeOnNoRows() {
    check(new Filter(TABLE.scan(), Literal.FALSE), List.of(), splittable(), 3, "WHERE false");
  }

  @Test
  void singleValueCountsNullRowsToo() {
    PlanNode plan =
        Aggregate.of(TABLE.scan(), List.of(), List.of(bind("single_value(NULL)")), List.of("v"));
    assertThatThrownBy(() -> SampleTable.run(CONTEXT, plan, 2))
        .hasMessageContaining("more than one row");
    PlanNode each =
        Aggregate.of(TABLE.scan(), List.of(0), List.of(bind("single_value(s)")), List.of("v"));
    SampleTable.assertAgrees(
        CONTEXT, each, 2, List.of("s"), DUCK_DB.query("SELECT s FROM t ORDER BY id"));
  }

  @Test
  void quantilesMergeLargeAndSmallStates() {
    PlanNode numbers =
        new UnionAll(
            Stream.of(7, 5000, 9)
                .map(count -> Series.of("range", List.of(Literal.of(count))))
                .toList());
    AggregateFormula median =
        FunctionRegistry.builtIn()
            .bindAggregate("median", List.of(ColumnRef.of(numbers.schema(), 0)));
    // The middle of 5,016 values is between ranks 2,507 and 2,508, and 16 small values come twice.
    assertThat(
            SampleTable.run(
                CONTEXT, Aggregate.of(numbers, List.of(), List.of(median), List.of("m")), 3))
        .containsExactly(List.of(2491.5));
  }

  @ParameterizedTest
  @ValueSource(ints = {65, 3000, 12_000, 200_000})
  void estimatesDistinctCounts(int count) {
    PlanNode numbers = Series.of("range", List.of(Literal.of(count)));
    AggregateFormula estimate =
        FunctionRegistry.builtIn()
            .bindAggregate("approx_count_distinct", List.of(ColumnRef.of(numbers.schema(), 0)));
    PlanNode twice = new UnionAll(List.of(numbers, numbers));
    Object result =
        SampleTable.run(CONTEXT, Aggregate.of(twice, List.of(), List.of(estimate), List.of("n")), 3)
            .get(0)
            .get(0);
    assertThat((Long) result).isBetween((long) (0.95 * count), (long) (1.05 * count));
  }
}
