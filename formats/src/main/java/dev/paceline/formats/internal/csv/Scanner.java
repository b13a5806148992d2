package dev.paceline.formats.internal.csv;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.table.ColumnSummary;
import dev.paceline.formats.internal.text.ArrayPool;
import dev.paceline.formats.internal.text.ColumnCollector;
import dev.paceline.formats.internal.text.Evidence;
import dev.paceline.formats.internal.text.Excerpt;
import dev.paceline.formats.internal.text.FieldBlock;
import dev.paceline.formats.internal.text.Strays;
import dev.paceline.rdd.task.TaskContext;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads chunks of rows from a stream, one after another. Serves one thread. */
final class Scanner {
  /** The most fields in a block, so that their bounds stay in the processor's cache. */
  private static final int BLOCK_FIELDS = 1 << 14;

  /** Keeps a chunk's line numbers within an int, however many lines are blank. */
  private static final long MAX_CHUNK_BYTES = 1 << 30;

  private final ScanPlan plan;
  private final Layout layout;
  private final Window window;
  private final Tokenizer tokenizer;
  private final PlainRows plainRows;
  private final FieldBlock block;
  private final int blockRows;
  private final ColumnCollector.Readers readers;
  private final @Nullable TaskContext task = TaskContext.get();
  private boolean finished;

  Scanner(
      ScanPlan plan,
      InputStream stream,
      long offset,
      FooterFinder footers,
      int capacity,
      ArrayPool pool) {
    this.plan = plan;
    layout = plan.layout();
    window = new Window(stream, offset, capacity, layout.dialect(), footers);
    tokenizer = new Tokenizer(window, layout.dialect());
    plainRows = new PlainRows(window, layout.dialect());
    block = new FieldBlock(layout.width());
    blockRows = Math.max(16, BLOCK_FIELDS / layout.width());
    readers =
        new ColumnCollector.Readers(plan.options().rules(), layout.dialect().isContinental(), pool);
  }

  long offset() {
    return window.offset();
  }

  /**
   * Moves from anywhere to what is likely the start of the next row. It is not if the line break
   * before it is inside a quoted field, so the caller must check against the rows before.
   */
  void seekRow() throws IOException {
    tokenizer.skipLine();
    if (layout.hasInnerBreaks()) {
      window.position = QuoteContext.afterOpenField(window, layout.dialect());
    }
  }

  /** Scans a chunk of the rows that start before an offset, and hands its columns to the store. */
  Scan scan(long before, ChunkLimits limits, ChunkStore store) throws IOException {
    long start = offset();
    long bytes = Math.min(before, plan.likelyEnd()) - start;
    long likelyRows = bytes > 0 ? bytes / layout.bytesPerRow() * 9 / 8 + 16 : Long.MAX_VALUE;
    ChunkBuilder chunk = collect(before, limits, (int) Math.min(likelyRows, limits.rowsOf(layout)));
    ChunkBuilder.Built built = chunk.build();
    List<Scan.Findings> findings = new ArrayList<>();
    for (int index = 0; index < plan.columns().size(); index++) {
      Column column = built.batch().column(index);
      DataType type = built.types().get(index);
      boolean mayHaveStrays =
          type.equals(DataType.VARCHAR) && plan.columns().get(index).declared() == null;
      findings.add(
          new Scan.Findings(
              built.evidence().get(index),
              ColumnSummary.of(column, type),
              mayHaveStrays ? Strays.of(column, built.lines(), readers) : Strays.NONE));
    }
    List<StoredChunk> stored = List.of();
    boolean failed = chunk.faultCount() > 0 && !plan.options().skipsBadRows();
    if (!failed
        && built.batch().rowCount() > 0
        && built.evidence().stream().allMatch(Evidence::isConsistent)) {
      List<ColumnSummary> summaries = findings.stream().map(Scan.Findings::summary).toList();
      stored =
          List.of(store.add(plan.id(), start, offset(), plan.names(), summaries, built.batch()));
    }
    return new Scan(
        start,
        offset(),
        tokenizer.lines,
        stored,
        findings,
        chunk.incidents(),
        finished ? window.footer : null);
  }

  /** Reads the rest of the stream, which must be one chunk that an earlier scan found sound. */
  Batch rescan(int rows) throws IOException {
    return collect(Long.MAX_VALUE, ChunkLimits.NONE, rows).build().batch();
  }

  private ChunkBuilder collect(long before, ChunkLimits limits, int expectedRows)
      throws IOException {
    ChunkBuilder chunk = new ChunkBuilder(plan, readers, expectedRows);
    tokenizer.lines = 0;
    long chunkEnd = Math.min(before, offset() + Math.min(limits.bytes(), MAX_CHUNK_BYTES));
    int maxRows =
        Math.min(limits.rows(), Math.max(1, limits.cells() / Math.max(1, plan.columns().size())));
    while (!finished
        && offset() < chunkEnd
        && chunk.rows() < maxRows
        && (chunk.faultCount() == 0 || plan.options().skipsBadRows())) {
      if (task != null) {
        task.checkCancelled();
      }
      Tokenizer.Outcome outcome =
          fillBlock(chunk, chunkEnd, Math.min(blockRows, maxRows - chunk.rows()));
      block.bytes = window.bytes;
      chunk.add(block, window.ascii);
      switch (outcome) {
        case ROW -> {}
        case END -> finished = true;
        case NEEDS_INPUT -> window.slide();
        default -> {
          noteQuoting(chunk, (int) tokenizer.lines + 1);
          chunk.noteFault(Fault.of(outcome, tokenizer.lines + 1 + tokenizer.innerBreaks));
          tokenizer.skipFault();
        }
      }
    }
    return chunk;
  }

  /** Returns what ended the block, which is a row if the block or the chunk is full. */
  private Tokenizer.Outcome fillBlock(ChunkBuilder chunk, long chunkEnd, int maxRows) {
    Tokenizer.Outcome outcome = Tokenizer.Outcome.ROW;
    while (outcome == Tokenizer.Outcome.ROW && block.rows < maxRows && window.offset() < chunkEnd) {
      if (plainRows.read(block)) {
        chunk.setLine(block.rows++, (int) ++tokenizer.lines);
      } else {
        outcome = readUnusualRow(chunk);
      }
    }
    return outcome;
  }

  private Tokenizer.Outcome readUnusualRow(ChunkBuilder chunk) {
    int line = (int) tokenizer.lines + 1;
    Tokenizer.Outcome outcome = tokenizer.read(block);
    if (outcome == Tokenizer.Outcome.ROW) {
      if (tokenizer.hadStrayQuote) {
        noteQuoting(chunk, line);
        chunk.noteStrayQuote(line);
      }
      if (!isBlankRow() && (tokenizer.fields == layout.width() || fitRow(chunk, line))) {
        chunk.setLine(block.rows++, line);
      }
    }
    return outcome;
  }

  /** Pads a short row and drops spare empty fields. Returns false if the row is a fault. */
  private boolean fitRow(ChunkBuilder chunk, int line) {
    for (int field = layout.width(); field < tokenizer.fields; field++) {
      if (hasText(field)) {
        String extra =
            Excerpt.of(window.bytes, block.start(block.rows, field), block.end(block.rows, field));
        noteQuoting(chunk, line);
        chunk.noteFault(Fault.extraFields(line, tokenizer.fields, layout, extra));
        return false;
      }
    }
    block.padRow(tokenizer.fields);
    return true;
  }

  private void noteQuoting(ChunkBuilder chunk, int line) {
    if (tokenizer.hadBackslashQuote) {
      chunk.noteBackslash(line);
    }
  }

  /** A row with a quoted field is not blank, even if that is empty. */
  private boolean isBlankRow() {
    for (int field = 0; field < tokenizer.fields; field++) {
      if (hasText(field)) {
        return false;
      }
    }
    return tokenizer.quotedFields == 0;
  }

  private boolean hasText(int field) {
    for (int at = block.start(block.rows, field); at < block.end(block.rows, field); at++) {
      if (window.bytes[at] != ' ' && window.bytes[at] != '\t') {
        return true;
      }
    }
    return false;
  }
}
