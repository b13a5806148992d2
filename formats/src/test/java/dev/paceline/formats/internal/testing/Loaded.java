package dev.paceline.formats.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.formats.internal.load.Snapshot;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.ValueRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A snapshot with its rows as text, for assertions. Making one checks every promise of a table. */
public record Loaded(Snapshot snapshot, List<List<Object>> values) {
  public static Loaded of(Snapshot snapshot) {
    return new Loaded(snapshot, checkedRows(snapshot.data()));
  }

  /** For files whose statistics are only bounds, so that there is less to check. */
  public static Loaded unchecked(Snapshot snapshot) {
    List<List<Object>> rows = new ArrayList<>();
    snapshot.data().chunks().forEach(chunk -> rows.addAll(rowsOf(chunk, snapshot.data().schema())));
    return new Loaded(snapshot, rows);
  }

  private static List<List<Object>> rowsOf(Chunk chunk, Schema schema) {
    Batch batch = chunk.read(IntStream.range(0, schema.size()).boxed().toList());
    assertThat(batch.rowCount()).isEqualTo(chunk.rowCount());
    return IntStream.range(0, batch.rowCount())
        .mapToObj(
            row ->
                IntStream.range(0, schema.size())
                    .mapToObj(
                        column -> JavaValues.get(batch.column(column), schema.type(column), row))
                    .toList())
        .toList();
  }

  public List<String> names() {
    return snapshot.data().schema().names();
  }

  public List<String> types() {
    return snapshot.data().schema().types().stream().map(DataType::toString).toList();
  }

  /** Each row's values between bars, with a null as "null". */
  public List<String> rows() {
    return values.stream().map(Loaded::line).toList();
  }

  public List<String> column(String name) {
    assertThat(names()).contains(name);
    int index = names().indexOf(name);
    return values.stream().map(row -> text(row.get(index))).toList();
  }

  public String type(String name) {
    return types().get(names().indexOf(name));
  }

  public ColumnStatistics statistics(String name) {
    return snapshot.data().statistics().get(names().indexOf(name));
  }

  public List<String> rejected() {
    return checkedRows(snapshot.rejected()).stream().map(Loaded::line).toList();
  }

  public String warnings() {
    return String.join("\n", snapshot.warnings());
  }

  private static String line(List<Object> row) {
    return row.stream().map(Loaded::text).collect(Collectors.joining("|"));
  }

  public static String text(Object value) {
    return value == null ? "null" : ValueText.format(value);
  }

  public static List<List<Object>> checkedRows(TableData data) {
    Schema schema = data.schema();
    List<Integer> all = IntStream.range(0, schema.size()).boxed().toList();
    List<List<Object>> rows = new ArrayList<>();
    for (Chunk chunk : data.chunks()) {
      int first = rows.size();
      rows.addAll(rowsOf(chunk, schema));
      for (int column : all) {
        checkRange(present(rows.subList(first, rows.size()), column), chunk.range(column));
      }
    }
    all.forEach(column -> checkStatistics(data, column, rows));
    return rows;
  }

  private static List<Object> present(List<List<Object>> rows, int column) {
    return rows.stream().map(row -> row.get(column)).filter(Objects::nonNull).toList();
  }

  private static void checkRange(List<Object> values, Optional<ValueRange> range) {
    assertThat(range.isPresent()).isEqualTo(!values.isEmpty());
    if (range.isPresent()) {
      Object min = Collections.min(values, ValueRange::compare);
      Object max = Collections.max(values, ValueRange::compare);
      assertThat(ValueRange.compare(range.get().min(), min))
          .isBetween(isLong(min) ? Integer.MIN_VALUE : 0, 0);
      assertThat(ValueRange.compare(range.get().max(), max))
          .isBetween(0, isLong(max) ? Integer.MAX_VALUE : 0);
    }
  }

  private static boolean isLong(Object value) {
    return value instanceof String text && text.length() > 1024;
  }

  private static void checkStatistics(TableData data, int column, List<List<Object>> rows) {
    ColumnStatistics statistics = data.statistics().get(column);
    List<Object> values = present(rows, column);
    assertThat(statistics.nullCount()).isEqualTo(rows.size() - values.size());
    assertThat(data.schema().field(column).nullable() || statistics.nullCount() == 0).isTrue();
    checkRange(values, statistics.range());
    if (statistics.unique()) {
      assertThat(new HashSet<>(values).size()).isEqualTo(values.size());
    }
    if (statistics.ascending()) {
      assertThat(statistics.nullCount()).isZero();
      assertThat(values).isSortedAccordingTo(ValueRange::compare);
    }
  }
}
