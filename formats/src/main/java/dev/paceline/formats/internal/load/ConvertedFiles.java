package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ChunkOrigin;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnTarget;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.io.RecordCodec;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.formats.internal.typed.Conversions;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shows a file's columns in the types of its table, where those differ from its own. */
final class ConvertedFiles {
  private record Origin(
      String file,
      ChunkStore store,
      ChunkOrigin stored,
      List<StoredChunk> chunks,
      List<Long> starts)
      implements ColumnOrigin {
    @Override
    public List<String> names() {
      return stored.names();
    }

    @Override
    public List<String> hosts(StoredChunk chunk) {
      return stored.hosts(chunks.get(TypedFile.indexOf(chunk, starts)));
    }

    @Override
    public Column column(StoredChunk chunk, int column) {
      return remake(chunk, List.of(column)).get(0);
    }

    @Override
    public List<Column> remake(StoredChunk chunk, List<Integer> columns) {
      StoredChunk own = chunks.get(TypedFile.indexOf(chunk, starts));
      List<ColumnTarget> asTheyAre =
          columns.stream().map(column -> new ColumnTarget(own.types().get(column), null)).toList();
      Iterator<Column> read = store.read(own, stored, columns, asTheyAre).iterator();
      List<Column> converted = new ArrayList<>();
      for (int column : columns) {
        try {
          converted.add(
              Conversions.column(read.next(), own.types().get(column), chunk.types().get(column)));
        } catch (IllegalArgumentException e) {
          throw new QueryException(
              ErrorCode.INVALID_CAST,
              "%s, column \"%s\": %s. Declare it as VARCHAR to keep it."
                  .formatted(file, names().get(column), e.getMessage()),
              e);
        }
      }
      return converted;
    }
  }

  private ConvertedFiles() {}

  static TypedFile of(TypedFile file, List<DataType> types) {
    List<DataType> own = file.schema().types();
    if (own.equals(types)) {
      return file;
    }
    List<TypedFile.Facts> facts = new ArrayList<>();
    for (int column = 0; column < types.size(); column++) {
      TypedFile.Facts known = file.columns().get(column);
      facts.add(
          own.get(column).equals(types.get(column))
              ? known
              : own.get(column).equals(DataType.NULL)
                  ? TypedFile.Facts.of(ColumnSummary.ofNulls(types.get(column), file.rows()))
                  : new TypedFile.Facts(
                      known.nulls(),
                      known.bytes(),
                      known.bounded() && keepsOrder(own.get(column), types.get(column)),
                      null));
    }
    Schema schema =
        new Schema(
            IntStream.range(0, types.size())
                .mapToObj(i -> new Field(file.schema().field(i).name(), types.get(i), true))
                .toList());
    String suffix = "-as-" + RecordCodec.digest(schema);
    List<StoredChunk> chunks = new ArrayList<>();
    for (StoredChunk chunk : file.chunks()) {
      List<@Nullable ValueRange> ranges = new ArrayList<>();
      for (int column = 0; column < types.size(); column++) {
        ValueRange range = facts.get(column).bounded() ? chunk.ranges().get(column) : null;
        DataType type = types.get(column);
        ranges.add(
            range == null || type.equals(own.get(column))
                ? range
                : new ValueRange(
                    Conversions.value(range.min(), type), Conversions.value(range.max(), type)));
      }
      chunks.add(TypedFile.restated(chunk, chunk.name() + suffix, types, ranges));
    }
    Origin origin =
        new Origin(
            file.file().name(),
            file.store().withoutMemory(),
            file.origin(),
            file.chunks(),
            chunks.stream().map(StoredChunk::start).toList());
    return new TypedFile(
        file.file(), schema, chunks, facts, file.warnings(), file.store(), origin, file.layout());
  }

  private static boolean keepsOrder(DataType from, DataType to) {
    return from.isExactNumeric() && to.isExactNumeric() && Conversions.common(from, to).equals(to);
  }
}
