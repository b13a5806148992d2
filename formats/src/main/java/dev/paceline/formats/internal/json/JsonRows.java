package dev.paceline.formats.internal.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.ColumnSpec;
import dev.paceline.formats.DataFile;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.internal.typed.ColumnSpecs;
import dev.paceline.formats.internal.typed.TooLargeException;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a file twice: for the types of all its records, and then for their values. */
final class JsonRows implements RowReader {
  private static final int MAX_COLUMNS = 10_000;

  private final Map<String, JsonColumn> byName;
  private final List<DataType> types;
  private final JsonRecords records;
  private final @Nullable Object[] values;

  private JsonRows(Map<String, JsonColumn> byName, JsonRecords records) {
    this.byName = byName;
    this.records = records;
    types = byName.values().stream().map(JsonColumn::type).toList();
    values = new Object[types.size()];
  }

  static RowReader open(DataFile file, boolean allText) throws IOException {
    Map<String, JsonColumn> byName = new LinkedHashMap<>();
    long[] record = {0};
    JsonRecords.Members survey =
        (name, value) -> {
          JsonColumn column = byName.get(name);
          if (column == null) {
            if (byName.size() == MAX_COLUMNS) {
              throw new TooLargeException(
                  "its records have more than 10,000 different names, each of which would be a column");
            }
            column = new JsonColumn(name, byName.size(), allText);
            byName.put(name, column);
          }
          column.note(value, record[0]);
        };
    TaskContext task = TaskContext.get();
    try (JsonRecords records = new JsonRecords(file)) {
      for (; records.next(survey); record[0]++) {
        if (task != null) {
          task.checkCancelled();
        }
      }
    }
    return new JsonRows(byName, new JsonRecords(file));
  }

  @Override
  public List<ColumnSpec> columns() {
    return byName.values().stream()
        .map(column -> ColumnSpecs.of(column.name(), column.type()))
        .toList();
  }

  @Override
  public @Nullable List<@Nullable Object> next() throws IOException {
    Arrays.fill(values, null);
    return records.next(this::take) ? Arrays.asList(values) : null;
  }

  private void take(String name, JsonParser value) throws IOException {
    JsonColumn column = requireNonNull(byName.get(name));
    values[column.index()] = column.read(value, types.get(column.index()));
  }

  @Override
  public List<String> warnings() {
    return byName.values().stream().flatMap(JsonColumn::warnings).toList();
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
