package dev.paceline.jdbc.internal.wire;

import java.io.IOException;

/**
 * A part of an answer: a tag byte, a length and that many bytes. An answer is a value, then for a
 * query its batches, then the end; an error may take the place of any of them. An answer that stops
 * anywhere else was cut off.
 */
public enum Frame {
  VALUE('V'),
  /** An Arrow stream of one batch, so that each batch keeps its own encodings. */
  BATCH('B'),
  END('Z'),
  ERROR('E');

  public static final int HEADER_BYTES = 1 + Integer.BYTES;

  private final byte tag;

  Frame(char tag) {
    this.tag = (byte) tag;
  }

  public byte tag() {
    return tag;
  }

  public static Frame of(byte tag) throws IOException {
    for (Frame frame : values()) {
      if (frame.tag == tag) {
        return frame;
      }
    }
    throw new IOException("the answer is not in Paceline's protocol");
  }
}
