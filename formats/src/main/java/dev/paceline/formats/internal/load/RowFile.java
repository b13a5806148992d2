package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.RowReader;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.cache.ChunkOrigin;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.io.RecordCodec;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.source.FormatErrors;
import dev.paceline.formats.internal.source.Formats;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.typed.ColumnSpecs;
import dev.paceline.formats.internal.typed.RowBuffer;
import dev.paceline.rdd.task.TaskContext;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What came of reading a file of rows once. This is what the column cache records.
 *
 * @param reading how the file was read
 */
public record RowFile(
    Reading reading,
    SourceFile source,
    List<Field> fields,
    List<StoredChunk> chunks,
    List<ColumnSummary> summaries,
    List<String> warnings)
    implements Serializable {

  /** A format, by its name and its class, and the names and values of its options. */
  public record Reading(String format, String formatClass, List<String> names, List<String> values)
      implements Serializable {
    static Reading of(TableFormat format, SortedMap<String, String> options) {
      return new Reading(
          format.name(),
          format.getClass().getName(),
          List.copyOf(options.keySet()),
          List.copyOf(options.values()));
    }

    Map<String, String> options() {
      return IntStream.range(0, names.size())
          .boxed()
          .collect(Collectors.toMap(names::get, values::get));
    }
  }

  /** Reads a chunk again, and with it all the rows before it. */
  private record Origin(
      Reading reading, SourceFile source, Schema schema, List<Long> starts, List<Integer> rows)
      implements ChunkOrigin {
    @Override
    public List<String> names() {
      return schema.names();
    }

    @Override
    public List<String> hosts(StoredChunk chunk) {
      return source.hosts();
    }

    @Override
    public Batch remake(StoredChunk chunk) {
      long before =
          rows.stream().limit(TypedFile.indexOf(chunk, starts)).mapToLong(Integer::longValue).sum();
      TableFormat format = Formats.named(reading.format);
      return FormatErrors.reading(
          source,
          format,
          () -> {
            RowBuffer buffer = new RowBuffer(schema);
            try (RowReader reader =
                format.read(source.asDataFile(ReadProgress.NONE), reading.options())) {
              for (long row = 0; buffer.rows() < chunk.rows(); row++) {
                List<? extends @Nullable Object> values = next(reader, row);
                if (values == null) {
                  throw new EOFException();
                }
                if (row >= before) {
                  buffer.add(values);
                }
              }
            }
            if (!source.isCurrent()) {
              throw new FileChangedException(source.name());
            }
            return buffer.take();
          });
    }
  }

  private static final int CHUNK_ROWS = 1 << 16;
  private static final int ROWS_BETWEEN_CHECKS = 1 << 10;

  /**
   * Reads all rows into the store, in chunks of about a given size, and records the result there.
   */
  static RowFile parse(
      Reading reading,
      SourceFile source,
      ChunkStore store,
      long chunkBytes,
      ReadProgress progress) {
    TableFormat format = Formats.named(reading.format);
    RowFile parsed =
        FormatErrors.reading(
            source,
            format,
            () -> {
              try (RowReader reader = format.read(source.asDataFile(progress), reading.options())) {
                return store(reading, source, reader, store, chunkBytes);
              }
            });
    if (!source.isCurrent()) {
      throw new FileChangedException(source.name());
    }
    store.commit(source.fullName(), parsed, parsed.chunks);
    return parsed;
  }

  private static RowFile store(
      Reading reading, SourceFile source, RowReader reader, ChunkStore store, long chunkBytes)
      throws IOException {
    Schema schema = ColumnSpecs.toSchema(reader.columns());
    String scanId = RecordCodec.digest(source) + RecordCodec.digest(reading);
    List<ColumnSummary> totals =
        new ArrayList<>(
            schema.types().stream().map(type -> ColumnSummary.ofNulls(type, 0)).toList());
    List<StoredChunk> chunks = new ArrayList<>();
    RowBuffer buffer = new RowBuffer(schema);
    long start = 0;
    boolean more = true;
    for (long row = 0; more; row++) {
      List<? extends @Nullable Object> values = next(reader, row);
      more = values != null;
      if (values != null) {
        buffer.add(values);
      }
      if (buffer.rows() > 0
          && (!more || buffer.rows() == CHUNK_ROWS || buffer.bytes() >= chunkBytes)) {
        long end = start + buffer.rows() + buffer.bytes();
        Batch batch = buffer.take();
        List<ColumnSummary> summaries = new ArrayList<>();
        for (int column = 0; column < schema.size(); column++) {
          summaries.add(ColumnSummary.of(batch.column(column), schema.type(column)));
          totals.set(
              column,
              ColumnSummary.merge(
                  schema.type(column), List.of(totals.get(column), summaries.get(column))));
        }
        chunks.add(store.add(scanId, start, end, schema.names(), summaries, batch));
        start = end;
      }
    }
    return new RowFile(
        reading,
        source,
        schema.fields(),
        chunks,
        totals.stream().map(ColumnSummary::compact).toList(),
        List.copyOf(reader.warnings()));
  }

  private static @Nullable List<? extends @Nullable Object> next(RowReader reader, long row)
      throws IOException {
    TaskContext task = row % ROWS_BETWEEN_CHECKS == 0 ? TaskContext.get() : null;
    if (task != null) {
      task.checkCancelled();
    }
    return reader.next();
  }

  TypedFile asPartOfTable(TableFile file, ChunkStore store) {
    Schema schema = new Schema(fields);
    Origin origin =
        new Origin(
            reading,
            source,
            schema,
            chunks.stream().map(StoredChunk::start).toList(),
            chunks.stream().map(StoredChunk::rows).toList());
    return new TypedFile(
        file,
        schema,
        chunks,
        summaries.stream().map(TypedFile.Facts::of).toList(),
        warnings,
        store,
        origin,
        null);
  }
}
