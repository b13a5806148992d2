package dev.paceline.formats.internal.csv;

import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.text.ColumnPlan;
import dev.paceline.formats.internal.text.Evidence;
import dev.paceline.formats.internal.text.Strays;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of scanning consecutive rows of a file. The scans of chunks add up to that of a
 * split, and those to that of the file.
 *
 * @param start the offset of the first row
 * @param end the offset after the last
 * @param lines the number of lines in between
 * @param footer null until the end of the data has been reached
 */
public record Scan(
    long start,
    long end,
    long lines,
    List<StoredChunk> chunks,
    List<Findings> columns,
    Incidents incidents,
    @Nullable Footer footer)
    implements Serializable {
  /** What the rows showed of one column. The summary counts only if the evidence is consistent. */
  public record Findings(Evidence evidence, ColumnSummary summary, Strays strays)
      implements Serializable {}

  /** A scan of no rows, which stands for the lines above an offset. */
  static Scan upTo(long offset, long lines, List<ColumnPlan> plans, Incidents incidents) {
    List<Findings> columns = new ArrayList<>();
    for (ColumnPlan plan : plans) {
      Evidence none = plan.noEvidence();
      columns.add(new Findings(none, ColumnSummary.ofNulls(plan.storedType(none), 0), Strays.NONE));
    }
    return new Scan(offset, offset, lines, List.of(), columns, incidents, null);
  }

  /** Adds the rows that come next. */
  Scan and(Scan next, List<ColumnPlan> plans) {
    List<Findings> merged = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      Findings mine = columns.get(column);
      Findings theirs = next.columns.get(column);
      Evidence evidence = mine.evidence.and(theirs.evidence);
      ColumnSummary summary =
          evidence.isConsistent()
              ? ColumnSummary.merge(
                  plans.get(column).storedType(evidence), List.of(mine.summary, theirs.summary))
              : mine.summary;
      merged.add(new Findings(evidence, summary, mine.strays.and(theirs.strays, 0, lines)));
    }
    return new Scan(
        start,
        next.end,
        lines + next.lines,
        Stream.concat(chunks.stream(), next.chunks.stream()).toList(),
        merged,
        incidents.and(next.incidents, lines),
        next.footer);
  }

  /** Gives up the largest dictionaries and bitmaps, which only help the planner, until all fit. */
  Scan within(long bytes) {
    if (columns.stream().mapToLong(column -> column.summary.heapBytes()).sum() <= bytes) {
      return this;
    }
    return withColumns(
        columns.stream()
            .map(
                column ->
                    new Findings(
                        column.evidence,
                        column.summary.within(bytes / columns.size()),
                        column.strays))
            .toList());
  }

  /** About the heap that this takes, mostly in summaries and the ranges of chunks. */
  public long heapBytes() {
    return (256 + 128L * columns.size()) * chunks.size()
        + columns.stream().mapToLong(column -> column.summary.heapBytes()).sum();
  }

  Scan withColumns(List<Findings> columns) {
    return new Scan(start, end, lines, chunks, columns, incidents, footer);
  }

  public long rows() {
    return chunks.stream().mapToLong(StoredChunk::rows).sum();
  }

  /** Whether the stored chunks agree on how each column is spelled. */
  boolean isConsistent() {
    return columns.stream().allMatch(column -> column.evidence.isConsistent());
  }
}
