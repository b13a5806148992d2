package dev.paceline.plan.internal.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.asof.AsofJoin;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.function.DuckDb;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.function.Notation;
import dev.paceline.plan.internal.function.SampleTable;
import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.plan.internal.lower.Execution;
import dev.paceline.plan.internal.lower.ExecutionSettings;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.sort.RowOrder;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.Workspaces;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.RddContext;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of function over every kind of frame, against DuckDB. */
class WindowTest {
  /** These depend on the order within ties, so they are used only with a unique key. */
  private static final List<String> BY_POSITION =
      List.of(
          "row_number()",
          "ntile(7)",
          "lag(s)",
          "lead(i, 2, k)",
          "lag(x, i)",
          "lag(wide, 2) IGNORE NULLS",
          "lead(s, 1, 'z') IGNORE NULLS",
          "first_value(s)",
          "last_value(money)",
          "nth_value(x, 3)",
          "first_value(i) IGNORE NULLS",
          "last_value(s) IGNORE NULLS",
          "nth_value(i, 2) IGNORE NULLS");

  private static final List<String> BY_VALUE =
      List.of(
          "rank()",
          "dense_rank()",
          "percent_rank()",
          "cume_dist()",
          "count()",
          "count(s)",
          "sum(i)",
          "sum(wide)",
          "sum(x)",
          "avg(money)",
          "min(i)",
          "max(x)",
          "max(s)",
          "bool_and(flag)",
          "var_samp(x)",
          "covar_pop(x, i)",
          "arg_max(s, id)",
          "bit_xor(i)",
          "median(x)",
          "quantile_cont(i, 0.9)",
          "quantile_disc(s, 0.3)",
          "mad(x)",
          "entropy(i)",
          "count(DISTINCT s)",
          "sum(DISTINCT i)",
          "avg(DISTINCT x)",
          "var_samp(DISTINCT i)",
          "median(DISTINCT i)",
          "quantile_disc(DISTINCT s, 0.5)",
          "mad(DISTINCT x)",
          "entropy(DISTINCT i)",
          "bit_xor(DISTINCT i)",
          "count() FILTER (flag)",
          "sum(i) FILTER (flag)");

  private static final RddContext CONTEXT = RddContext.local(2);
  private static final DuckDb DUCK_DB = new DuckDb();
  private static final SampleTable TABLE = new SampleTable(DUCK_DB, "t", 200, 2);

  @AfterAll
  static void close() throws SQLException {
    CONTEXT.close();
    DUCK_DB.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          grp | id                 | RANGE  | UNBOUNDED PRECEDING          | CURRENT ROW                  | NO OTHERS
          grp |                    | RANGE  | UNBOUNDED PRECEDING          | CURRENT ROW                  | NO OTHERS
              | k DESC             | RANGE  | UNBOUNDED PRECEDING          | CURRENT ROW                  | NO OTHERS
          grp | s, id              | ROWS   | 3 PRECEDING                  | 1 FOLLOWING                  | NO OTHERS
              | id DESC            | ROWS   | 40 PRECEDING                 | 2 PRECEDING                  | NO OTHERS
          grp | id                 | ROWS   | 2 FOLLOWING                  | UNBOUNDED FOLLOWING          | NO OTHERS
          grp | id                 | ROWS   | 1 PRECEDING                  | 3 PRECEDING                  | NO OTHERS
          grp | id                 | ROWS   | mod(id, 7) PRECEDING         | mod(id, 3) FOLLOWING         | NO OTHERS
          grp | id                 | ROWS   | 2 PRECEDING                  | 2 FOLLOWING                  | CURRENT ROW
          grp | k                  | RANGE  | 3 PRECEDING                  | 2 FOLLOWING                  | NO OTHERS
          grp | k DESC NULLS FIRST | RANGE  | 1 FOLLOWING                  | 6 FOLLOWING                  | NO OTHERS
          grp | money              | RANGE  | 1.5 PRECEDING                | CURRENT ROW                  | GROUP
              | x DESC             | RANGE  | CURRENT ROW                  | 2.5 FOLLOWING                | TIES
          grp | ts                 | RANGE  | '3 hours'::INTERVAL PRECEDING | CURRENT ROW                 | NO OTHERS
          grp | d                  | RANGE  | '1 month'::INTERVAL PRECEDING | '2 days'::INTERVAL FOLLOWING | NO OTHERS
          grp | k                  | GROUPS | 2 PRECEDING                  | 1 FOLLOWING                  | NO OTHERS
          grp | s DESC, flag       | GROUPS | 1 FOLLOWING                  | UNBOUNDED FOLLOWING          | NO OTHERS
          grp | k                  | GROUPS | UNBOUNDED PRECEDING          | UNBOUNDED FOLLOWING          | TIES
          """)
  void agreesWithDuckDb(
      String partition, String order, Frame.Unit unit, String start, String end, String excluded) {
    Frame frame =
        new Frame(
            unit, edge(start), edge(end), Frame.Exclusion.valueOf(excluded.replace(' ', '_')));
    List<String> calls = new ArrayList<>(BY_VALUE);
    if (order != null && order.contains("id")) {
      calls.addAll(BY_POSITION);
      calls.add("string_agg(s)");
    }
    Window.Builder builder =
        new Window.Builder(TABLE.scan(), partition == null ? List.of() : List.of(1), keys(order));
    calls.forEach(call -> add(builder, call, frame));
    String sql =
        "SELECT %s FROM t WINDOW w AS (%s %s %s BETWEEN %s AND %s EXCLUDE %s) ORDER BY id"
            .formatted(
                calls.stream()
                    .map(
                        call ->
                            "("
                                + call.replace(") IGNORE NULLS", " IGNORE NULLS)")
                                + " OVER w)::VARCHAR")
                    .collect(Collectors.joining(", ")),
                partition == null ? "" : "PARTITION BY grp",
                order == null ? "" : "ORDER BY " + order,
                unit,
                start,
                end,
                excluded);
    SampleTable.assertAgrees(CONTEXT, builder.build(), 3, calls, DUCK_DB.query(sql));
    assertPagesAgree((Window) builder.build().inputs().get(0));
  }

  /** Takes some rows as one partition, in pages of a few rows and as one block. */
  private static void assertPagesAgree(Window window) {
    List<DataType> types = SampleTable.SCHEMA.types();
    WindowOperator operator =
        new WindowOperator(types, List.of(), window.orderBy(), window.calls());
    Batch rows = Batch.ofRows(types, SampleTable.run(CONTEXT, TABLE.scan(), 1).subList(0, 80));
    Batch sorted = rows.gather(RowOrder.of(rows, window.orderBy()), rows.rowCount());
    List<Batch> whole =
        Workspaces.run(CONTEXT, workspace -> operator.open(RowSource.of(sorted), workspace));
    List<Batch> paged =
        Workspaces.run(
            CONTEXT,
            workspace -> {
              PagedPartition partition = new PagedPartition(operator, workspace);
              Random random = new Random(window.calls().size());
              for (int from = 0, to; from < sorted.rowCount(); from = to) {
                to = Math.min(sorted.rowCount(), from + 1 + random.nextInt(2 << random.nextInt(5)));
                partition.add(sorted.slice(from, to));
              }
              return partition.finish();
            });

    List<List<Object>> expected = Model.rows(window.schema().types(), whole);
    List<List<Object>> actual = Model.rows(window.schema().types(), paged);
    assertThat(actual).hasSameSizeAs(expected);
    for (int row = 0; row < actual.size(); row++) {
      for (int column = 0; column < window.schema().size(); column++) {
        Object value = actual.get(row).get(column);
        Object wanted = expected.get(row).get(column);
        if (!(value instanceof Double && DuckDb.agrees(value, String.valueOf(wanted)))) {
          assertThat(value)
              .as("%s in row %d", window.schema().field(column), row)
              .isEqualTo(wanted);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"k DESC, id", "s, x DESC NULLS FIRST", "wide", "x"})
  void keepsTheLeadingRowsOfEachPartition(String order) {
    Window.Builder builder = new Window.Builder(TABLE.scan(), List.of(1), keys(order));
    add(builder, "rank()", Frame.DEFAULT);
    PlanNode ranked = builder.build();
    Expression rank = ColumnRef.of(ranked.schema(), SampleTable.SCHEMA.size());
    PlanNode plan =
        new Filter(ranked, new Comparison(Comparison.Operator.LESS_OR_EQUAL, rank, Literal.of(4)));
    String sql =
        "SELECT rank() OVER (PARTITION BY grp ORDER BY "
            + order
            + ") r FROM t QUALIFY r <= 4 ORDER BY id";
    SampleTable.assertAgrees(CONTEXT, plan, 2, List.of("rank"), DUCK_DB.query(sql));
    assertThat(Execution.of(CONTEXT, plan, List.of(), ExecutionSettings.forThreads(2)).explain())
        .contains("cannot rank in the top 4");
  }

  @Test
  void movingModeIsTheSmallestOfTheMostFrequent() {
    Window.Builder builder = new Window.Builder(TABLE.scan(), List.of(), keys("id"));
    add(
        builder,
        "mode(s)",
        new Frame(
            Frame.Unit.ROWS, edge("6 PRECEDING"), edge("CURRENT ROW"), Frame.Exclusion.NO_OTHERS));
    String sql =
        "SELECT (SELECT b.s FROM t b WHERE b.id BETWEEN a.id - 6 AND a.id AND b.s IS NOT NULL"
            + " GROUP BY b.s ORDER BY count(*) DESC, b.s LIMIT 1) FROM t a ORDER BY id";
    SampleTable.assertAgrees(CONTEXT, builder.build(), 1, List.of("mode"), DUCK_DB.query(sql));
  }

  /** Too many rows and too long a frame for a quadratic method to finish. */
  @Test
  void longFramesSpanBlocks() {
    PlanNode numbers = Series.of("range", List.of(Literal.of(150_000)));
    Function<String, Expression> n = name -> ColumnRef.of(numbers.schema(), 0);
    Expression half = new Notation(FunctionRegistry.builtIn(), "mod(n, 2)", n).expression();
    PlanNode input = new Project(numbers, List.of(n.apply("n"), half), List.of("n", "half"));
    Window.Builder builder =
        new Window.Builder(input, List.of(1), List.of(new SortKey(0, false, false)));
    Frame frame =
        new Frame(
            Frame.Unit.ROWS,
            edge("50000 PRECEDING"),
            edge("CURRENT ROW"),
            Frame.Exclusion.NO_OTHERS);
    for (String name : List.of("min", "median", "var_pop", "approx_count_distinct")) {
      builder.add(
          name, FunctionRegistry.builtIn().bindAggregate(name, List.of(n.apply("n"))), frame);
    }
    for (List<Object> row : SampleTable.run(CONTEXT, builder.build(), 1)) {
      long last = (Long) row.get(0);
      long count = Math.min(50_001, last / 2 + 1);
      long first = last - 2 * (count - 1);
      List<Object> expected =
          List.of(first, (first + last) / 2.0, (count * count - 1) / 3.0, count);
      if (!IntStream.range(0, 4)
          .allMatch(
              i ->
                  row.get(2 + i).equals(expected.get(i))
                      || DuckDb.agrees(row.get(2 + i), expected.get(i).toString()))) {
        assertThat(row.subList(2, 6)).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id    | ROWS  | -1 PRECEDING   | cannot be negative or NULL
          id    | RANGE | -1 PRECEDING   | cannot be negative or NULL
          id    | ROWS  | NULL PRECEDING | cannot be negative or NULL
          id    | ROWS  | 1 FOLLOWING    | cannot start after it ends
          k, id | RANGE | 1 PRECEDING    | exactly one ORDER BY key
          ts    | RANGE | 1 PRECEDING    | offset of type INTEGER for a key of type TIMESTAMP
          """)
  void refusesBadFrames(String order, Frame.Unit unit, String start, String message) {
    Window.Builder builder = new Window.Builder(TABLE.scan(), List.of(), keys(order));
    Frame frame = new Frame(unit, edge(start), Frame.Edge.CURRENT_ROW, Frame.Exclusion.NO_OTHERS);
    assertThatThrownBy(
            () -> {
              add(builder, "sum(i)", frame);
              SampleTable.run(CONTEXT, builder.build(), 1);
            })
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "GREATER_OR_EQUAL,true,grp",
    "GREATER,false,grp",
    "LESS_OR_EQUAL,false,",
    "LESS,true,s"
  })
  void asofJoinAgreesWithDuckDb(Comparison.Operator operator, boolean outer, String key) {
    SampleTable other = new SampleTable(DUCK_DB, "u", 90, 3);
    List<JoinKey> keys =
        key == null
            ? List.of()
            : List.of(
                new JoinKey(
                    SampleTable.column(key), SampleTable.column(key), JoinKey.Nulls.NEVER_MATCH));
    Expression time = SampleTable.column("ts");
    PlanNode plan = new AsofJoin(TABLE.scan(), other.scan(), outer, keys, operator, time, time);
    String sql =
        "SELECT u.ts::VARCHAR FROM t ASOF %s JOIN u ON %s t.ts %s u.ts ORDER BY t.id"
            .formatted(
                outer ? "LEFT" : "",
                key == null ? "" : "t." + key + " = u." + key + " AND",
                operator.symbol());
    SampleTable.assertAgrees(CONTEXT, plan, 3, List.of("ts"), DUCK_DB.query(sql));
  }

  private static void add(Window.Builder builder, String call, Frame frame) {
    FunctionRegistry registry = FunctionRegistry.builtIn();
    Notation notation = SampleTable.notation(call.replace("DISTINCT", ""));
    String name = notation.name();
    if (registry.kindOf(name).orElseThrow() == FunctionKind.WINDOW) {
      builder.add(
          call, registry.bindWindow(name, notation.arguments()), frame, call.contains("IGNORE"));
    } else {
      Expression filter = call.contains("FILTER") ? SampleTable.column("flag") : Literal.TRUE;
      builder.add(
          call,
          registry
              .bindAggregate(name, notation.arguments())
              .with(call.contains("DISTINCT"), filter, List.of()),
          frame);
    }
  }

  private static List<SortKey> keys(String order) {
    return Stream.ofNullable(order)
        .flatMap(all -> Stream.of(all.split(", ", -1)))
        .map(
            key ->
                new SortKey(
                    SampleTable.column(key.split(" ", -1)[0]).index(),
                    key.contains("DESC"),
                    key.contains("FIRST")))
        .toList();
  }

  private static Frame.Edge edge(String sql) {
    int direction = sql.endsWith("PRECEDING") ? -1 : sql.endsWith("FOLLOWING") ? 1 : 0;
    boolean hasOffset = direction != 0 && !sql.startsWith("UNBOUNDED");
    return new Frame.Edge(direction, hasOffset ? SampleTable.notation(sql).expression() : null);
  }
}
