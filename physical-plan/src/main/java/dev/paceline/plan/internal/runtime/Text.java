package dev.paceline.plan.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.columnar.internal.TextBuilder;
import java.util.Arrays;

/**
 * A movable view of UTF-8 bytes: how text passes between generated code and functions without an
 * object per row.
 *
 * <p>A view is good until the next row. A function may return a view that it was given, but must
 * neither move it nor write to its bytes; whoever keeps a text longer copies it.
 */
public final class Text {
  private static final byte[] NO_BYTES = {};

  private byte[] bytes = NO_BYTES;
  private int start;
  private int end;

  public static Text of(String value) {
    byte[] encoded = value.getBytes(UTF_8);
    return new Text().view(encoded, 0, encoded.length);
  }

  /** Moves this view to the bytes from {@code from} up to {@code to}. */
  public Text view(byte[] source, int from, int to) {
    // Storing a reference costs a GC barrier, and the array seldom changes from row to row.
    if (bytes != source) {
      bytes = source;
    }
    start = from;
    end = to;
    return this;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** The length in bytes. */
  public int size() {
    return end - start;
  }

  public boolean sameAs(Text other) {
    return Arrays.equals(bytes, start, end, other.bytes, other.start, other.end);
  }

  /** Orders by code point, which for UTF-8 is the order of the bytes. */
  public int compare(Text other) {
    return Arrays.compareUnsigned(bytes, start, end, other.bytes, other.start, other.end);
  }

  public void appendTo(TextBuilder builder) {
    builder.append(bytes, start, end);
  }

  /** A view of its own bytes, which may be kept. */
  public Text copy() {
    return new Text().view(Arrays.copyOfRange(bytes, start, end), 0, size());
  }

  @Override
  public String toString() {
    return new String(bytes, start, size(), UTF_8);
  }
}
