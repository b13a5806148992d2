package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.io.RecordCodec;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.source.FormatErrors;
import dev.paceline.formats.internal.source.Formats;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.typed.ColumnarFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Takes a file of columns as it is: its slices are the chunks, and its claims their statistics. */
final class ColumnarFiles {
  private record Origin(
      SourceFile file, String format, ColumnarFile layout, List<String> names, List<Long> starts)
      implements ColumnOrigin {
    @Override
    public Column column(StoredChunk chunk, int column) {
      int slice = TypedFile.indexOf(chunk, starts);
      Column read =
          FormatErrors.reading(
              file,
              Formats.named(format),
              ", column \"" + names.get(column) + "\",",
              () -> checked(slice, column));
      if (!file.isCurrent()) {
        throw new FileChangedException(file.name());
      }
      return read;
    }

    /** Slices lie in the file in their order, and are about equal in size. */
    @Override
    public List<String> hosts(StoredChunk chunk) {
      double position = (TypedFile.indexOf(chunk, starts) + 0.5) / starts.size();
      return file.hosts((long) (position * file.stamp().size()));
    }

    /** Plans are made on the promise that there are no nulls, so a false one must not pass. */
    private Column checked(int slice, int index) throws IOException {
      Column column = layout.read(file.asDataFile(ReadProgress.NONE), slice, index);
      ColumnarFile.Slice claimed = layout.slices().get(slice);
      if (column.length() != claimed.rows()
          || (claimed.columns().get(index).nulls() == 0 && column.nullCount() > 0)) {
        throw new IOException("its values contradict its statistics");
      }
      return column;
    }
  }

  private ColumnarFiles() {}

  static TypedFile of(TableFile file, String format, ColumnarFile layout, ChunkStore store) {
    Schema schema = layout.schema();
    List<DataType> types = schema.types();
    String prefix = RecordCodec.digest(file.source());
    List<StoredChunk> chunks = new ArrayList<>();
    long start = 0;
    for (ColumnarFile.Slice slice : layout.slices()) {
      long end = start + 1 + slice.columns().stream().mapToLong(ColumnarFile.Claim::bytes).sum();
      chunks.add(
          new StoredChunk(
              prefix + "-" + start,
              start,
              end,
              slice.rows(),
              false,
              types,
              slice.columns().stream().map(ColumnarFile.Claim::range).toList()));
      start = end;
    }
    List<TypedFile.Facts> facts =
        IntStream.range(0, schema.size()).mapToObj(column -> facts(layout, column)).toList();
    Origin origin =
        new Origin(
            file.source(),
            format,
            layout,
            schema.names(),
            chunks.stream().map(StoredChunk::start).toList());
    return new TypedFile(file, schema, chunks, facts, layout.warnings(), store, origin, layout);
  }

  private static TypedFile.Facts facts(ColumnarFile layout, int column) {
    long nulls = 0;
    long bytes = 0;
    boolean bounded = true;
    for (ColumnarFile.Slice slice : layout.slices()) {
      ColumnarFile.Claim claim = slice.columns().get(column);
      nulls += claim.nulls();
      bytes += claim.bytes();
      bounded &= claim.empty() || claim.range() != null;
    }
    return new TypedFile.Facts(nulls, bytes, bounded, null);
  }
}
