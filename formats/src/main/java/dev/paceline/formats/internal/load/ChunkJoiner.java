package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.internal.cache.ColumnTarget;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.table.Chunk;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Joins a table's small chunks, but not across {@code key=value} folders, whose ranges prune files.
 */
final class ChunkJoiner {
  private static final int SMALL_CHUNK_ROWS = 1 << 14;
  private static final int JOINED_ROWS = 1 << 16;
  private static final long JOINED_BYTES = 8 << 20;

  private final Schema schema;
  private final List<ColumnTarget> targets;
  private final List<Chunk> chunks = new ArrayList<>();
  private final List<TableChunk.Piece> pieces = new ArrayList<>();
  private long rows;
  private long bytes;

  ChunkJoiner(Schema schema, List<ColumnTarget> targets) {
    this.schema = schema;
    this.targets = List.copyOf(targets);
  }

  /** Takes the chunks of the next file. */
  void add(FilePart file, List<StoredChunk> ofFile) {
    for (StoredChunk chunk : ofFile) {
      long size = chunk.end() - chunk.start();
      boolean joins =
          !pieces.isEmpty()
              && Math.min(rows, chunk.rows()) < SMALL_CHUNK_ROWS
              && rows + chunk.rows() <= JOINED_ROWS
              && bytes + size <= JOINED_BYTES
              && haveSameKeys(pieces.get(0).file(), file);
      if (!joins) {
        endChunk();
      }
      rows += chunk.rows();
      bytes += size;
      pieces.add(new TableChunk.Piece(file, chunk));
    }
  }

  List<Chunk> finish() {
    endChunk();
    return chunks;
  }

  private void endChunk() {
    if (!pieces.isEmpty()) {
      chunks.add(new TableChunk(pieces, targets));
    }
    pieces.clear();
    rows = 0;
    bytes = 0;
  }

  private boolean haveSameKeys(FilePart one, FilePart other) {
    return one.constants().keySet().stream()
        .filter(column -> !schema.field(column).name().equals(PathColumns.FILE_NAME))
        .allMatch(column -> Objects.equals(keyOf(one, column), keyOf(other, column)));
  }

  private @Nullable Object keyOf(FilePart part, int column) {
    return JavaValues.get(requireNonNull(part.constants().get(column)), schema.type(column), 0);
  }
}
