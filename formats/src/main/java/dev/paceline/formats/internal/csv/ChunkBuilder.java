package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Capacity;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.text.ColumnCollector;
import dev.paceline.formats.internal.text.ColumnPlan;
import dev.paceline.formats.internal.text.Evidence;
import dev.paceline.formats.internal.text.Excerpt;
import dev.paceline.formats.internal.text.FieldBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Builds one chunk out of blocks of rows, and notes what is wrong with them. */
final class ChunkBuilder {
  /** A chunk's columns, and what was learned of each. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Built(Batch batch, List<DataType> types, List<Evidence> evidence, int[] lines) {}

  private final ScanPlan plan;
  private final List<ColumnCollector> collectors = new ArrayList<>();
  private final List<Fault> faults = new ArrayList<>();
  private final BitSet spoiledRows = new BitSet();
  private final FieldDecoder decoder;
  private final List<byte[]> nullValues;
  private int[] lines;
  private int rows;
  private long faultCount;
  private Incidents.Tally strayQuotes = Incidents.Tally.NONE;
  private Incidents.Tally invalidBytes = Incidents.Tally.NONE;
  private Incidents.Tally backslashHints = Incidents.Tally.NONE;

  ChunkBuilder(ScanPlan plan, ColumnCollector.Readers readers, int expectedRows) {
    this.plan = plan;
    decoder = new FieldDecoder(plan.layout().text().encoding());
    nullValues = plan.options().nullValues().stream().map(text -> text.getBytes(UTF_8)).toList();
    lines = new int[expectedRows];
    for (int index = 0; index < plan.columns().size(); index++) {
      ColumnPlan column = plan.columns().get(index);
      String name = plan.layout().columns().get(index).name();
      ColumnCollector.MisfitListener misfits =
          (block, row, field) -> {
            String value = Excerpt.of(block.bytes, block.start(row, field), block.end(row, field));
            spoil(
                row,
                Fault.misfit(lines[rows + row], name, value, requireNonNull(column.declared())));
          };
      collectors.add(new ColumnCollector(column, readers, misfits, expectedRows));
    }
  }

  /** The rows of the blocks so far, spoiled ones included. */
  int rows() {
    return rows;
  }

  long faultCount() {
    return faultCount;
  }

  /** Notes the line of a row of the coming block. */
  void setLine(int blockRow, int line) {
    if (rows + blockRow == lines.length) {
      lines = Arrays.copyOf(lines, Capacity.grown(lines.length, lines.length + 1L));
    }
    lines[rows + blockRow] = line;
  }

  void noteFault(Fault fault) {
    if (faultCount++ < Incidents.MAX_LISTED_FAULTS) {
      faults.add(fault);
    }
  }

  void noteStrayQuote(int line) {
    strayQuotes = strayQuotes.plus(1, line);
  }

  void noteBackslash(int line) {
    backslashHints = backslashHints.plus(1, line);
  }

  private void spoil(int blockRow, Fault fault) {
    if (!spoiledRows.get(rows + blockRow)) {
      spoiledRows.set(rows + blockRow);
      noteFault(fault);
    }
  }

  /** Takes the block's rows, and empties it. */
  void add(FieldBlock block, boolean ascii) {
    if (block.rows == 0) {
      return;
    }
    if (!ascii) {
      decode(block);
    }
    nullValues.forEach(block::replaceWithNull);
    // A row that a declared column spoils must have no say in the types of the others.
    collect(block, true);
    for (int row = spoiledRows.nextSetBit(rows); row >= 0; row = spoiledRows.nextSetBit(row + 1)) {
      block.clearRow(row - rows);
    }
    collect(block, false);
    rows += block.rows;
    block.rows = 0;
  }

  private void collect(FieldBlock block, boolean declared) {
    for (int column = 0; column < collectors.size(); column++) {
      if ((plan.columns().get(column).declared() != null) == declared) {
        collectors.get(column).add(block, plan.layout().columns().get(column).field());
      }
    }
  }

  private void decode(FieldBlock block) {
    BitSet changed = decoder.decode(block);
    if (plan.layout().text().encoding() == ByteEncoding.UTF8) {
      changed.stream().forEach(row -> spoil(row, Fault.notUtf8(lines[rows + row])));
    } else if (!changed.isEmpty()) {
      invalidBytes =
          invalidBytes.plus(
              decoder.invalidBytes - invalidBytes.count(), lines[rows + changed.nextSetBit(0)]);
    }
  }

  Incidents incidents() {
    faults.sort(Comparator.comparingLong(Fault::line));
    return new Incidents(
        List.copyOf(faults),
        faultCount,
        strayQuotes,
        invalidBytes,
        decoder.validCharacters,
        backslashHints);
  }

  Built build() {
    List<ColumnCollector.Collected> collected = new ArrayList<>();
    // Each collector's arrays can go as soon as its column is built.
    while (!collectors.isEmpty()) {
      collected.add(collectors.remove(collectors.size() - 1).finish());
    }
    Collections.reverse(collected);
    Batch batch =
        new Batch(collected.stream().map(ColumnCollector.Collected::column).toList(), rows);
    if (!spoiledRows.isEmpty()) {
      int[] kept = IntStream.range(0, rows).filter(row -> !spoiledRows.get(row)).toArray();
      batch = batch.gather(kept, kept.length);
      lines = Arrays.stream(kept).map(row -> lines[row]).toArray();
    }
    return new Built(
        batch,
        collected.stream().map(ColumnCollector.Collected::type).toList(),
        collected.stream().map(ColumnCollector.Collected::evidence).toList(),
        lines);
  }
}
