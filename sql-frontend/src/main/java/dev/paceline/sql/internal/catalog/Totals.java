package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.ValueRange;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of a table's rows so far. They are added up as chunks come, because a summary for
 * each chunk of a large table would be large itself.
 */
record Totals(Schema schema, List<ColumnSummary> columns) {
  /** For the dictionaries and key bitmaps of all columns together. */
  private static final long MAX_PROOF_BYTES = 16 << 20;

  static Totals none(Schema schema) {
    return new Totals(
        schema, schema.types().stream().map(type -> ColumnSummary.ofNulls(type, 0)).toList());
  }

  static Totals of(Schema schema, Batch batch) {
    return new Totals(
        schema,
        IntStream.range(0, schema.size())
            .mapToObj(i -> ColumnSummary.of(batch.column(i), schema.type(i)))
            .toList());
  }

  /** Adds the rows that come next. */
  Totals and(Totals next) {
    return new Totals(
        schema,
        IntStream.range(0, schema.size())
            .mapToObj(
                i ->
                    ColumnSummary.merge(
                            schema.type(i), List.of(columns.get(i), next.columns.get(i)))
                        .within(MAX_PROOF_BYTES / schema.size()))
            .toList());
  }

  List<@Nullable ValueRange> ranges() {
    return columns.stream().map(ColumnSummary::range).toList();
  }

  long heapBytes() {
    return columns.stream().mapToLong(ColumnSummary::heapBytes).sum();
  }

  TableData describe(List<? extends Chunk> chunks) {
    return new TableData(
        schema, columns.stream().map(ColumnSummary::toStatistics).toList(), List.copyOf(chunks));
  }
}
