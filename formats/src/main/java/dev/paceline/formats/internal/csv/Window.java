package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.io.EightBytes;
import dev.paceline.formats.internal.text.FieldBlock;
import java.io.IOException;
import java.io.InputStream;

/**
 * A buffer that slides over a stream, with a bit for each byte that may have a meaning in CSV.
 *
 * <p>Marking takes no branch and eight bytes a step, so the tokenizer never looks at the bytes in
 * between. A mark can be a false alarm.
 */
final class Window {
  /** The longest row, and so the longest field. */
  static final int MAX_ROW_BYTES = 32 << 20;

  /** Small enough that the buffer and its fields' bounds stay in the processor's cache. */
  static final int USUAL_CAPACITY = 1 << 17;

  /** The data starts here, so that no field starts at {@link FieldBlock#EMPTY_TEXT}. */
  static final int START = Long.BYTES;

  private static final int SLACK = Long.SIZE + FieldBlock.SLACK;
  private static final long CONTROLS = EightBytes.repeat('\r' + 1);

  private final InputStream stream;
  private final FooterFinder footers;
  private final long delimiters;
  private final long quotes;

  private int filled = START;
  private long offsetOfIndexZero;

  byte[] bytes;

  /** A bit for each byte up to the limit. */
  long[] marks = new long[1];

  /** The first byte that has not been consumed. */
  int position = START;

  /** The end of the bytes that may be consumed. It is always marked. */
  int limit = START;

  /** Whether {@link #limit} is the end of the data. */
  boolean ended;

  boolean ascii = true;
  Footer footer = Footer.NONE;

  Window(InputStream stream, long offset, int capacity, Dialect dialect, FooterFinder footers) {
    this.stream = stream;
    this.footers = footers;
    byte[] delimiter = dialect.delimiter().getBytes(UTF_8);
    delimiters = EightBytes.repeat(delimiter.length == 0 ? '\n' : delimiter[0]);
    quotes = EightBytes.repeat(dialect.quote());
    bytes = new byte[START + capacity + SLACK];
    offsetOfIndexZero = offset - START;
  }

  /** Where in the stream {@link #position} is. */
  long offset() {
    return offsetOfIndexZero + position;
  }

  /** The first marked index from one on, which must not be beyond the limit. */
  int nextMark(int from) {
    long bits = marks[from >>> 6] >>> from;
    if (bits != 0) {
      return from + Long.numberOfTrailingZeros(bits);
    }
    int word = (from >>> 6) + 1;
    while (marks[word] == 0) {
      word++;
    }
    return (word << 6) + Long.numberOfTrailingZeros(marks[word]);
  }

  /** Whether the unconsumed bytes are as many as a row may have. */
  boolean isExhausted() {
    return limit - position >= MAX_ROW_BYTES;
  }

  /** Drops the consumed bytes and reads more. All indexes change. */
  void slide() throws IOException {
    int kept = filled - position;
    int capacity = bytes.length - START - SLACK;
    byte[] target = bytes;
    if (kept > capacity / 2 && capacity < MAX_ROW_BYTES + footers.reach()) {
      capacity = (int) Math.min(4L * capacity, MAX_ROW_BYTES + footers.reach());
      target = new byte[START + capacity + SLACK];
    }
    System.arraycopy(bytes, position, target, START, kept);
    bytes = target;
    offsetOfIndexZero += position - START;
    position = START;
    filled = START + kept + stream.readNBytes(bytes, START + kept, capacity - kept);
    ended = filled < START + capacity;
    // Whatever could still turn out to be a footer is held back until the stream ends.
    int reachStart = Math.max(START, filled - footers.reach());
    if (ended) {
      footer = footers.find(bytes, reachStart, filled, reachStart == START);
    }
    limit = ended ? filled - footer.bytes() : reachStart;
    mark();
  }

  private void mark() {
    int words = (limit >>> 6) + 1;
    if (marks.length < words) {
      marks = new long[bytes.length >>> 6];
    }
    long seen = 0;
    for (int word = 0; word < words; word++) {
      seen |= markWord(word);
    }
    marks[words - 1] = (marks[words - 1] & ((1L << limit) - 1)) | 1L << limit;
    ascii = (seen & EightBytes.HIGH_BITS) == 0;
  }

  /** Marks 64 bytes, and returns their union. */
  private long markWord(int word) {
    long seen = 0;
    long bits = 0;
    for (int shift = 0; shift < Long.SIZE; shift += Long.BYTES) {
      long eight = EightBytes.at(bytes, (word << 6) + shift);
      long found =
          EightBytes.equal(eight, delimiters)
              | EightBytes.equal(eight, quotes)
              | EightBytes.below(eight, CONTROLS);
      bits |= EightBytes.packHighBits(found) << shift;
      seen |= eight;
    }
    marks[word] = bits;
    return seen;
  }
}
