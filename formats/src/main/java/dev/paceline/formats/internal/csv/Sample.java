package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.source.Content;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.text.FieldBlock;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The start of a file, which detection reads under one dialect after another. It uses the scanner's
 * own tokenizer, so that what is detected is what is then read.
 */
final class Sample {
  private static final int USUAL_BYTES = 1 << 16;
  private static final int MAX_ROWS = 120;

  /** Enough of a field to judge it, and the longest column name. */
  private static final int MAX_FIELD_BYTES = 4096;

  /** A wide table's sample grows until it has this many lines, or {@link #WIDE_BYTES}. */
  private static final int WANTED_LINES = 30;

  private static final int WIDE_BYTES = 1 << 20;

  private final DecodedText text;
  private final long start;
  private final long linesBefore;
  private byte[] bytes = new byte[0];
  private boolean whole;

  Sample(DecodedText text, long start, long linesBefore) throws IOException {
    this.text = text;
    this.start = start;
    this.linesBefore = linesBefore;
    load(USUAL_BYTES);
    if (!whole && Math.max(count('\n'), count('\r')) < WANTED_LINES) {
      load(WIDE_BYTES);
    }
  }

  private void load(int size) throws IOException {
    Content content = text.content();
    int expected =
        content.isSeekable() ? (int) Math.min(size, content.file().stamp().size()) : size;
    byte[] buffer = new byte[expected];
    try (InputStream stream = content.open(start, ReadProgress.NONE)) {
      int count = stream.readNBytes(buffer, 0, expected);
      bytes = count == expected ? buffer : Arrays.copyOf(buffer, count);
    }
    whole = bytes.length < size;
  }

  /** Takes in more than the longest row, unless the sample already holds all that it can. */
  boolean enlarge() throws IOException {
    boolean can = !whole && bytes.length <= Window.MAX_ROW_BYTES;
    if (can) {
      load(Window.MAX_ROW_BYTES + Long.BYTES);
    }
    return can;
  }

  long start() {
    return start;
  }

  long linesBefore() {
    return linesBefore;
  }

  int count(char wanted) {
    int count = 0;
    for (byte found : bytes) {
      count += found == wanted ? 1 : 0;
    }
    return count;
  }

  /** The first line, without its end. */
  String firstLine(int maxBytes) {
    return new String(bytes, 0, Math.min(maxBytes, bytes.length), UTF_8)
        .lines()
        .findFirst()
        .orElse("");
  }

  /** The first rows, blank ones included, but no comments and no row that the sample cuts off. */
  List<SampleRow> rows(Dialect dialect) throws IOException {
    int capacity = Math.min(bytes.length + 1, USUAL_BYTES / 4);
    Window window =
        new Window(new ByteArrayInputStream(bytes), start, capacity, dialect, FooterFinder.NONE);
    Tokenizer tokenizer = new Tokenizer(window, dialect);
    tokenizer.lines = linesBefore;
    FieldBlock block = new FieldBlock(0);
    List<SampleRow> rows = new ArrayList<>();
    while (rows.size() < MAX_ROWS) {
      long line = tokenizer.lines + 1;
      long offset = window.offset();
      Tokenizer.Outcome outcome = tokenizer.read(block);
      if (outcome == Tokenizer.Outcome.NEEDS_INPUT) {
        window.slide();
        continue;
      }
      boolean sound = outcome == Tokenizer.Outcome.ROW;
      boolean reachesEnd =
          window.ended
              && (sound
                  ? window.position == window.limit
                  : outcome == Tokenizer.Outcome.UNCLOSED_QUOTE);
      if (outcome == Tokenizer.Outcome.END || (reachesEnd && !whole)) {
        break;
      }
      if (!sound) {
        tokenizer.skipFault();
      }
      if (!sound || tokenizer.fields > 0) {
        FieldDecoder decoder = new FieldDecoder(text.encoding());
        List<String> fields =
            sound ? fields(window.bytes, block, tokenizer.fields, decoder) : List.of();
        rows.add(
            new SampleRow(
                line,
                tokenizer.lines + 1,
                offset,
                window.offset(),
                fields,
                tokenizer.quotedFields,
                !sound || tokenizer.hadStrayQuote,
                outcome,
                decoder.invalidBytes));
      }
    }
    return rows;
  }

  private static List<String> fields(
      byte[] bytes, FieldBlock block, int count, FieldDecoder decoder) {
    List<String> fields = new ArrayList<>(count);
    for (int field = 0; field < count; field++) {
      int from = block.start(0, field);
      int to = Math.min(block.end(0, field), from + MAX_FIELD_BYTES);
      for (int i = 0; i < 3 && to < block.end(0, field) && (bytes[to] & 0xC0) == 0x80; i++) {
        to--;
      }
      fields.add(decoder.toText(bytes, from, to));
    }
    return fields;
  }
}
