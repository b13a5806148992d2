package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.internal.lineage.Positioned;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One task's share of a scan: one of some equal runs of the rows, counted through the chunks.
 *
 * @param ordered the index among {@code columns} of an ascending one, or -1. Both ends then move
 *     forward to where its value changes, so that no value is in two shares and grouping by it
 *     needs no exchange.
 */
record ScanSplit(ChunkSelection chunks, List<Integer> columns, int share, int shares, int ordered)
    implements Serializable, Positioned {
  /** As many as HDFS keeps copies of a block. */
  private static final int MAX_HOSTS = 3;

  @Override
  public double position() {
    return chunks.positionOf(chunks.rowCount() * (2L * share + 1) / (2L * shares));
  }

  /** The hosts that store the most of its rows. */
  @Override
  public List<String> hosts() {
    Map<String, Long> rowsByHost = new HashMap<>();
    // The exact ends would take reading a column.
    for (Piece piece : new ScanSplit(chunks, columns, share, shares, -1).pieces()) {
      long rows = (long) piece.to() - piece.from();
      piece.chunk().hosts().forEach(host -> rowsByHost.merge(host, rows, Long::sum));
    }
    return rowsByHost.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MAX_HOSTS)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The like share of fewer chunks. Every task of the scan must keep the same ones. */
  ScanSplit keeping(Predicate<Chunk> wanted) {
    return new ScanSplit(chunks.keeping(wanted), columns, share, shares, ordered);
  }

  /** Reads the rows in their order, or else in the order of chunks that suits a top-N. */
  RowSource open(@Nullable TopScan top) {
    List<Piece> pieces = pieces();
    if (top != null) {
      pieces.sort(Comparator.comparingLong(piece -> top.bestPrefix(piece.chunk())));
    }
    return RowSource.ofEach(
        pieces.iterator(),
        piece ->
            top == null || top.stillWants(piece.chunk())
                ? RowSource.of(piece.chunk().read(columns), piece.from(), piece.to())
                : RowSource.EMPTY);
  }

  private record Piece(Chunk chunk, int from, int to) {}

  private List<Piece> pieces() {
    long rowCount = chunks.rowCount();
    long start = nextChange(rowCount * share / shares);
    long end = nextChange(rowCount * (share + 1) / shares);
    List<Piece> pieces = new ArrayList<>();
    long chunkStart = 0;
    for (Chunk chunk : chunks) {
      long from = Math.max(start - chunkStart, 0);
      long to = Math.min(end - chunkStart, chunk.rowCount());
      if (from < to) {
        pieces.add(new Piece(chunk, (int) from, (int) to));
      }
      chunkStart += chunk.rowCount();
    }
    return pieces;
  }

  /** The first row, at or after the given one, whose ordered value differs from the one before. */
  private long nextChange(long row) {
    if (ordered < 0 || row == 0) {
      return row;
    }
    long chunkStart = 0;
    OptionalLong before = OptionalLong.empty();
    for (Chunk chunk : chunks) {
      if (chunkStart + chunk.rowCount() >= row) {
        IntegerColumn values = (IntegerColumn) chunk.read(List.of(columns.get(ordered))).column(0);
        int at = (int) Math.max(row - chunkStart, 0);
        if (before.isEmpty()) {
          before = OptionalLong.of(values.getLong(at - 1));
        }
        for (; at < values.length(); at++) {
          if (values.getLong(at) != before.getAsLong()) {
            return chunkStart + at;
          }
        }
      }
      chunkStart += chunk.rowCount();
    }
    return chunkStart;
  }
}
