package dev.paceline.plan.internal.function;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.lower.Execution;
import dev.paceline.plan.internal.lower.ExecutionSettings;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.ResultStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A seeded table with nulls and ties, both as a scan in several chunks and in DuckDB. */
public final class SampleTable {
  public static final Schema SCHEMA =
      Schema.of(
          new Field("id", DataType.INTEGER, false),
          new Field("grp", DataType.VARCHAR, true),
          new Field("k", DataType.INTEGER, true),
          new Field("i", DataType.BIGINT, true),
          new Field("money", DataType.decimal(9, 2), true),
          new Field("wide", DataType.decimal(38, 1), true),
          new Field("x", DataType.DOUBLE, true),
          new Field("s", DataType.VARCHAR, true),
          new Field("flag", DataType.BOOLEAN, true),
          new Field("d", DataType.DATE, true),
          new Field("ts", DataType.TIMESTAMP, true));

  private final Scan scan;

  public SampleTable(DuckDb duckDb, String name, int size, long seed) {
    Random random = new Random(seed);
    List<List<Object>> rows = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      List<Object> row =
          new ArrayList<>(
              List.of(
                  id,
                  id < 3 ? "alone" + id : "g" + random.nextInt(1 + random.nextInt(6)),
                  random.nextInt(25),
                  (long) random.nextInt(12) - 3,
                  BigDecimal.valueOf(random.nextInt(2000) - 500, 2),
                  new BigDecimal(BigInteger.valueOf(random.nextInt(9) - 4).shiftLeft(62), 1),
                  random.nextInt(400) / 8.0 - 20,
                  List.of("", "a", "b", "é", "longer than eight bytes").get(random.nextInt(5)),
                  random.nextInt(9) > 0,
                  LocalDate.of(2020, 1, 1).plusDays(random.nextInt(120)),
                  LocalDateTime.of(2020, 1, 1, 0, 0).plusMinutes(30L * random.nextInt(100))));
      for (int column = id == 0 ? 2 : 1; column < row.size(); column++) {
        row.set(column, id == 0 || random.nextInt(8) == 0 ? null : row.get(column));
      }
      rows.add(row);
    }
    duckDb.load(name, SCHEMA, rows);
    RandomData encodings = new RandomData(seed);
    List<Batch> chunks = new ArrayList<>();
    for (int from = 0; from < size; from += 50) {
      List<List<Object>> some = rows.subList(from, Math.min(size, from + 50));
      chunks.add(
          new Batch(
              IntStream.range(0, SCHEMA.size())
                  .mapToObj(
                      c ->
                          encodings.column(
                              SCHEMA.type(c), some.stream().map(row -> row.get(c)).toList()))
                  .toList(),
              some.size()));
    }
    scan =
        new Scan(
            name,
            MemoryTables.of(SCHEMA, chunks),
            IntStream.range(0, SCHEMA.size()).boxed().toList());
  }

  public Scan scan() {
    return scan;
  }

  public static ColumnRef column(String name) {
    return ColumnRef.of(SCHEMA, SCHEMA.names().indexOf(name));
  }

  public static Notation notation(String text) {
    return new Notation(FunctionRegistry.builtIn(), text, SampleTable::column);
  }

  public static List<List<Object>> run(RddContext context, PlanNode plan, int partitions) {
    Execution execution =
        Execution.of(context, plan, List.of(), new ExecutionSettings(partitions, 1));
    try (ResultStream<Batch> stream = execution.stream()) {
      return Model.rows(plan.schema().types(), Iterators.toList(stream));
    }
  }

  /** Checks the last columns of a plan's rows, in the order of its first, against DuckDB's. */
  public static void assertAgrees(
      RddContext context,
      PlanNode plan,
      int partitions,
      List<String> labels,
      List<List<String>> expected) {
    List<List<Object>> actual =
        run(context, new Sort(plan, List.of(new SortKey(0, false, false))), partitions);
    assertThat(actual).hasSameSizeAs(expected).isNotEmpty();
    Map<String, String> differences = new TreeMap<>();
    for (int row = 0; row < actual.size(); row++) {
      for (int i = 0; i < labels.size(); i++) {
        Object value = actual.get(row).get(plan.schema().size() - labels.size() + i);
        if (!DuckDb.agrees(value, expected.get(row).get(i))) {
          differences.putIfAbsent(
              labels.get(i), "row " + row + " has " + value + ", not " + expected.get(row).get(i));
        }
      }
    }
    assertThat(differences).isEmpty();
  }
}
