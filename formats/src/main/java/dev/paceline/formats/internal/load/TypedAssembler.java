package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.cache.ColumnTarget;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.load.TypedColumns.Output;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.source.FormatErrors;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.formats.internal.typed.ColumnarFile;
import dev.paceline.rdd.RddContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a table's statistics and chunks out of files that carry their own types.
 *
 * <p>Files that were read whole give exact statistics. Files of columns give what their metadata
 * proves, which is never that a column is unique or in order. Joins and grouping gain much from
 * knowing that, so the few columns whose ranges allow it are read to find out.
 */
final class TypedAssembler {
  /** A table of no more values than this is simply read. */
  private static final long SMALL_TABLE_VALUES = 1 << 14;

  /** The most values that are read in search of keys. */
  private static final long SURVEYED_VALUES = 1 << 24;

  private static final int SURVEYED_COLUMNS = 2;

  private final RddContext context;
  private final String location;
  private final TableFormat format;
  private final List<TypedFile> files;
  private final List<Output> outputs;
  private final Schema schema;
  private final long rows;

  TypedAssembler(RddContext context, String location, TableFormat format, TypedColumns columns) {
    this.context = context;
    this.location = location;
    this.format = format;
    files = columns.files();
    outputs = columns.outputs();
    schema = columns.schema();
    rows = files.stream().mapToLong(TypedFile::rows).sum();
  }

  TableData assemble() {
    List<List<TypedFile.Facts>> facts = outputs.stream().map(this::factsByFile).toList();
    @Nullable ColumnSummary[] exact = new ColumnSummary[outputs.size()];
    List<ColumnTarget> targets = new ArrayList<>();
    boolean[] bounded = new boolean[outputs.size()];
    for (int column = 0; column < exact.length; column++) {
      List<ColumnSummary> runs =
          facts.get(column).stream().map(TypedFile.Facts::exact).filter(Objects::nonNull).toList();
      ColumnSummary summary =
          runs.size() == files.size() ? ColumnSummary.merge(schema.type(column), runs) : null;
      exact[column] = summary;
      bounded[column] = facts.get(column).stream().allMatch(TypedFile.Facts::bounded);
      targets.add(
          new ColumnTarget(schema.type(column), summary == null ? null : summary.dictionary()));
    }
    List<Chunk> chunks = chunks(targets, bounded);
    survey(chunks, facts, exact);
    List<Field> fields = new ArrayList<>();
    List<ColumnStatistics> statistics = new ArrayList<>();
    for (int column = 0; column < exact.length; column++) {
      ColumnSummary summary = exact[column];
      ColumnStatistics known =
          summary != null ? summary.toStatistics() : estimate(column, facts.get(column), chunks);
      statistics.add(known);
      fields.add(new Field(outputs.get(column).name(), schema.type(column), known.nullCount() > 0));
    }
    return new TableData(new Schema(fields), statistics, chunks);
  }

  private List<TypedFile.Facts> factsByFile(Output output) {
    List<TypedFile.Facts> facts = new ArrayList<>();
    for (TypedFile file : files) {
      int index = facts.size();
      int place = output.places().get(index);
      facts.add(
          place != TableColumn.ABSENT
              ? file.columns().get(place)
              : TypedFile.Facts.of(
                  output.inPaths() == null
                      ? ColumnSummary.ofNulls(output.type(), file.rows())
                      : ColumnSummary.ofConstant(
                          output.inPaths().byFile().slice(index, index + 1),
                          output.type(),
                          file.rows())));
    }
    return facts;
  }

  /**
   * A chunk without a range passes for one of nulls, so a column has ranges everywhere or nowhere.
   */
  private List<Chunk> chunks(List<ColumnTarget> targets, boolean[] bounded) {
    ChunkJoiner joiner = new ChunkJoiner(schema, targets);
    for (int index = 0; index < files.size(); index++) {
      TypedFile file = files.get(index);
      List<Integer> places = new ArrayList<>();
      List<Integer> unbounded = new ArrayList<>();
      Map<Integer, Column> constants = new HashMap<>();
      for (Output output : outputs) {
        int place = output.places().get(index);
        if (output.inPaths() != null) {
          constants.put(places.size(), output.inPaths().byFile().slice(index, index + 1));
        } else if (place != TableColumn.ABSENT && !bounded[places.size()]) {
          unbounded.add(place);
        }
        places.add(place);
      }
      joiner.add(
          new FilePart(file.store(), file.origin(), places, constants),
          file.chunks().stream().map(chunk -> withoutRanges(chunk, unbounded)).toList());
    }
    return joiner.finish();
  }

  private static StoredChunk withoutRanges(StoredChunk chunk, List<Integer> columns) {
    List<@Nullable ValueRange> ranges = new ArrayList<>(chunk.ranges());
    columns.forEach(column -> ranges.set(column, null));
    return TypedFile.restated(chunk, chunk.name(), chunk.types(), ranges);
  }

  /** Fills in the summaries of a small table, or of the likely keys of a larger one. */
  private void survey(
      List<Chunk> chunks, List<List<TypedFile.Facts>> facts, @Nullable ColumnSummary[] exact) {
    boolean small = rows * exact.length <= SMALL_TABLE_VALUES;
    List<Integer> columns =
        IntStream.range(0, exact.length)
            .filter(
                column ->
                    exact[column] == null
                        && (small || (nulls(facts.get(column)) == 0 && mayBeKey(chunks, column))))
            .limit(small ? exact.length : Math.min(SURVEYED_COLUMNS, SURVEYED_VALUES / rows))
            .boxed()
            .toList();
    if (columns.isEmpty()) {
      return;
    }
    List<DataType> types = schema.select(columns).types();
    List<List<ColumnSummary>> byChunk;
    try {
      byChunk =
          new Tasks<Chunk>(context, "survey", location, Chunk::hosts)
              .map(chunks, chunk -> summarize(chunk.read(columns), types));
    } catch (QueryException e) {
      if (e.code() == ErrorCode.CANCELLED || e instanceof FileChangedException) {
        throw e;
      }
      return; // It is for the queries that need the damaged part to fail.
    }
    for (int i = 0; i < columns.size(); i++) {
      int position = i;
      exact[columns.get(i)] =
          ColumnSummary.merge(
              types.get(i), byChunk.stream().map(ofChunk -> ofChunk.get(position)).toList());
    }
  }

  private static List<ColumnSummary> summarize(Batch batch, List<DataType> types) {
    return IntStream.range(0, types.size())
        .mapToObj(i -> ColumnSummary.of(batch.column(i), types.get(i)))
        .toList();
  }

  /** Whole numbers that rise from chunk to chunk, or whose range has about one for each row. */
  private boolean mayBeKey(List<Chunk> chunks, int column) {
    Optional<ValueRange> range = range(chunks, column);
    if (!schema.type(column).isInteger() || range.isEmpty()) {
      return false;
    }
    double span = span(range.get(), schema.type(column));
    return (span >= rows && span <= 4.0 * rows)
        || (chunks.size() > 1 && span >= chunks.size() && rises(chunks, column));
  }

  private static boolean rises(List<Chunk> chunks, int column) {
    List<ValueRange> ranges =
        chunks.stream().flatMap(chunk -> chunk.range(column).stream()).toList();
    for (int i = 1; i < ranges.size(); i++) {
      // The slices of one row group all have its range.
      if (!ranges.get(i).equals(ranges.get(i - 1))
          && ValueRange.compare(ranges.get(i).min(), ranges.get(i - 1).max()) < 0) {
        return false;
      }
    }
    return !ranges.get(0).equals(ranges.get(ranges.size() - 1));
  }

  private ColumnStatistics estimate(int column, List<TypedFile.Facts> facts, List<Chunk> chunks) {
    Optional<ValueRange> range = range(chunks, column);
    DataType type = schema.type(column);
    long nulls = nulls(facts);
    double distinct = Math.min((double) Math.max(1, rows - nulls), distinct(outputs.get(column)));
    if (range.isPresent() && type.storage() == DataType.Storage.INTEGRAL && !type.mayExceedLong()) {
      distinct = Math.min(distinct, span(range.get(), type));
    }
    double bytes =
        (double) facts.stream().mapToLong(TypedFile.Facts::bytes).sum() / Math.max(1, rows);
    return new ColumnStatistics(nulls, Math.round(distinct), false, false, range, bytes);
  }

  /** Asks the first file that can tell. */
  private double distinct(Output output) {
    for (int index = 0; index < files.size(); index++) {
      TypedFile file = files.get(index);
      ColumnarFile layout = file.layout();
      int place = output.places().get(index);
      if (layout != null && place != TableColumn.ABSENT && !file.chunks().isEmpty()) {
        SourceFile source = file.file().source();
        try {
          return FormatErrors.reading(
              source,
              format,
              () -> layout.distinct(source.asDataFile(ReadProgress.NONE), place, rows));
        } catch (QueryException e) {
          break; // It is for the queries that need the column to fail.
        }
      }
    }
    return rows;
  }

  private static long nulls(List<TypedFile.Facts> facts) {
    return facts.stream().mapToLong(TypedFile.Facts::nulls).sum();
  }

  private static Optional<ValueRange> range(List<Chunk> chunks, int column) {
    return chunks.stream().flatMap(chunk -> chunk.range(column).stream()).reduce(ValueRange::union);
  }

  private static double span(ValueRange range, DataType type) {
    return (double) JavaValues.toLong(type, range.max())
        - (double) JavaValues.toLong(type, range.min())
        + 1;
  }
}
