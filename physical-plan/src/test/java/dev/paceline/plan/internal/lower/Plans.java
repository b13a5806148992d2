package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.lineage.Iterators;
import dev.paceline.rdd.internal.lineage.ResultStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes scans of small tables, and runs plans. */
final class Plans {
  private Plans() {}

  static Scan scan(String name, List<DataType> types, List<Batch> chunks) {
    Schema schema =
        new Schema(
            IntStream.range(0, types.size())
                .mapToObj(column -> new Field(name + column, types.get(column), true))
                .toList());
    // Small chunks are not joined, so that each can be skipped by its own range.
    TableData table =
        new TableData(
            schema,
            MemoryTables.of(schema, chunks).statistics(),
            chunks.stream()
                .flatMap(batch -> MemoryTables.of(schema, List.of(batch)).chunks().stream())
                .toList());
    return new Scan(name, table, IntStream.range(0, types.size()).boxed().toList());
  }

  static Scan scan(String name, long[]... columns) {
    Batch batch =
        new Batch(
            Stream.of(columns)
                .<Column>map(values -> new LongColumn(values, values.length, null))
                .toList(),
            columns[0].length);
    return scan(name, Collections.nCopies(columns.length, DataType.BIGINT), List.of(batch));
  }

  static Execution execution(RddContext context, PlanNode plan, int partitions) {
    return Execution.of(context, plan, List.of(), new ExecutionSettings(partitions, 1));
  }

  static List<List<Object>> run(RddContext context, PlanNode plan, int partitions) {
    try (ResultStream<Batch> stream = execution(context, plan, partitions).stream()) {
      return Model.rows(plan.schema().types(), Iterators.toList(stream));
    }
  }

  static Map<List<Object>, Long> bag(List<List<Object>> rows) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> row.stream().map(Model::canonical).toList(), Collectors.counting()));
  }
}
