package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.formats.internal.cache.ColumnTarget;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ValueRange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A chunk of a table: one of a file's chunks, or several small ones joined, as those of small files
 * are.
 */
final class TableChunk implements Chunk {
  /** A chunk of a file. */
  record Piece(FilePart file, StoredChunk chunk) implements Serializable {}

  private static final AtomicLong NEXT_NUMBER = new AtomicLong();

  /** Under this name the memory holds the columns that are not simply those of a piece. */
  private final String name = "derived-" + NEXT_NUMBER.getAndIncrement();

  private final List<Piece> pieces;
  private final List<ColumnTarget> targets;
  private final int rows;

  /** Asked for once, so that every scan prefers the executor that the first one did. */
  private transient volatile @Nullable List<String> hosts;

  TableChunk(List<Piece> pieces, List<ColumnTarget> targets) {
    this.pieces = List.copyOf(pieces);
    this.targets = targets;
    this.rows = pieces.stream().mapToInt(piece -> piece.chunk.rows()).sum();
  }

  @Override
  public int rowCount() {
    return rows;
  }

  @Override
  public Batch read(List<Integer> columns) {
    FilePart first = pieces.get(0).file;
    @Nullable Column[] result = new Column[columns.size()];
    List<Integer> missing = new ArrayList<>();
    for (int i = 0; i < result.length; i++) {
      result[i] = isDerived(columns.get(i)) ? first.store().recall(name, columns.get(i)) : null;
      if (result[i] == null) {
        missing.add(columns.get(i));
      }
    }
    List<List<Column>> byPiece = new ArrayList<>();
    for (int i = 0; i < pieces.size() && !missing.isEmpty(); i++) {
      byPiece.add(pieces.get(i).file.read(pieces.get(i).chunk, missing, targets));
    }
    List<Column> batch = new ArrayList<>();
    int next = 0;
    for (int i = 0; i < result.length; i++) {
      Column known = result[i];
      batch.add(known != null ? known : join(columns.get(i), byPiece, next++));
    }
    return new Batch(batch, rows);
  }

  private boolean isDerived(int column) {
    return pieces.size() > 1 || !pieces.get(0).file.holds(column);
  }

  private Column join(int column, List<List<Column>> byPiece, int position) {
    if (!isDerived(column)) {
      return byPiece.get(0).get(position);
    }
    ColumnTarget target = targets.get(column);
    Column joined = target.join(byPiece.stream().map(read -> read.get(position)).toList());
    pieces.get(0).file.store().remember(name, column, joined, target);
    return joined;
  }

  @Override
  public Optional<ValueRange> range(int column) {
    ValueRange union = null;
    for (Piece piece : pieces) {
      ValueRange range = piece.file.range(piece.chunk, column, targets.get(column).type());
      union = union == null ? range : range == null ? union : union.union(range);
    }
    return Optional.ofNullable(union);
  }

  @Override
  public List<String> hosts() {
    List<String> known = hosts;
    if (known == null) {
      Piece middle = pieces.get(pieces.size() / 2);
      known = middle.file.origin().hosts(middle.chunk);
      hosts = known;
    }
    return known;
  }
}
