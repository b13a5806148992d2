package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ColumnTarget;
import dev.paceline.formats.internal.csv.ChunkRescanner;
import dev.paceline.formats.internal.csv.ColumnNames;
import dev.paceline.formats.internal.csv.Scan;
import dev.paceline.formats.internal.load.PathColumns.PathColumn;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.TableData;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a table's schema, statistics and chunks out of its parsed files, without reading a row. */
final class TableAssembler {
  /** A column of the table. It has one of the two sources. */
  private record Output(
      String name, DataType type, @Nullable TableColumn inFiles, @Nullable PathColumn inPaths) {}

  private final List<ParsedFile> files;
  private final List<Field> declared;
  private final List<Output> outputs = new ArrayList<>();

  /** A column in the files hides a folder's key of the same name. */
  TableAssembler(TableColumns columns, List<PathColumn> pathColumns, List<Field> declared) {
    this.files = columns.files();
    this.declared = declared;
    Map<String, Output> byKey = new LinkedHashMap<>();
    columns
        .columns()
        .forEach(
            it ->
                byKey.put(ColumnNames.key(it.name()), new Output(it.name(), it.type(), it, null)));
    pathColumns.forEach(
        it ->
            byKey.putIfAbsent(
                ColumnNames.key(it.name()), new Output(it.name(), it.type(), null, it)));
    for (Field field : declared) {
      Output output = requireNonNull(byKey.remove(ColumnNames.key(field.name())));
      outputs.add(new Output(field.name(), output.type, output.inFiles, output.inPaths));
    }
    outputs.addAll(byKey.values());
    if (outputs.isEmpty()) {
      outputs.add(new Output("column_1", DataType.VARCHAR, null, null));
    }
  }

  /** The names and types, with no promise about nulls. */
  Schema schema() {
    return new Schema(
        outputs.stream().map(output -> new Field(output.name, output.type, true)).toList());
  }

  TableData assemble() {
    long[] rows = files.stream().mapToLong(file -> file.csv().scan().rows()).toArray();
    boolean severalChunks =
        files.stream().mapToLong(file -> file.csv().scan().chunks().size()).sum() > 1;
    List<Field> fields = new ArrayList<>();
    List<ColumnStatistics> statistics = new ArrayList<>();
    List<ColumnTarget> targets = new ArrayList<>();
    for (Output output : outputs) {
      List<ColumnSummary> runs =
          IntStream.range(0, rows.length)
              .mapToObj(file -> summary(output, file, rows[file]))
              .toList();
      ColumnSummary summary = ColumnSummary.merge(output.type, runs);
      checkNotNull(fields.size(), runs);
      fields.add(summary.toField(output.name));
      statistics.add(summary.toStatistics());
      targets.add(new ColumnTarget(output.type, severalChunks ? summary.dictionary() : null));
    }
    return new TableData(new Schema(fields), statistics, chunks(List.copyOf(targets)));
  }

  private ColumnSummary summary(Output output, int file, long rows) {
    if (output.inPaths != null) {
      return ColumnSummary.ofConstant(
          output.inPaths.byFile().slice(file, file + 1), output.type, rows);
    }
    Scan.Findings findings = output.inFiles == null ? null : output.inFiles.findings(files, file);
    return findings == null ? ColumnSummary.ofNulls(output.type, rows) : findings.summary();
  }

  private void checkNotNull(int column, List<ColumnSummary> byFile) {
    for (int file = 0; column < declared.size() && file < files.size(); file++) {
      if (!declared.get(column).nullable() && byFile.get(file).nulls() > 0) {
        throw new QueryException(
            ErrorCode.CONSTRAINT_VIOLATION,
            "%s has no value for column \"%s\" in %d rows, but it is declared NOT NULL."
                .formatted(
                    files.get(file).name(), declared.get(column).name(), byFile.get(file).nulls()));
      }
    }
  }

  private List<Chunk> chunks(List<ColumnTarget> targets) {
    ChunkJoiner joiner = new ChunkJoiner(schema(), targets);
    for (int file = 0; file < files.size(); file++) {
      joiner.add(part(file), files.get(file).csv().scan().chunks());
    }
    return joiner.finish();
  }

  private FilePart part(int file) {
    List<Integer> places = new ArrayList<>();
    Map<Integer, Column> constants = new HashMap<>();
    for (Output output : outputs) {
      if (output.inPaths != null) {
        constants.put(places.size(), output.inPaths.byFile().slice(file, file + 1));
      }
      places.add(output.inFiles == null ? TableColumn.ABSENT : output.inFiles.places().get(file));
    }
    ParsedFile parsed = files.get(file);
    return new FilePart(parsed.store(), new ChunkRescanner(parsed.csv().plan()), places, constants);
  }
}
