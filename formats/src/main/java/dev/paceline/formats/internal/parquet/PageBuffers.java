package dev.paceline.formats.internal.parquet;

import dev.paceline.columnar.internal.Spares;

/**
 * The arrays that a page passes through on its way to a column. They come to several times the
 * column's size, so they are used again: in a young JVM, new ones cost more in page faults than the
 * decoding does. An array may be longer than was asked for, and holds whatever was last put in it.
 */
final class PageBuffers implements AutoCloseable {
  private static final Spares<PageBuffers> IDLE = new Spares<>();

  private static final long MAX_IDLE_BYTES =
      Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 128);

  private byte[] stored = {};
  private byte[] unpacked = {};
  private int[] ints = {};
  private long[] longs = {};

  /** For one thread, until it closes them. */
  static PageBuffers borrow() {
    PageBuffers used = IDLE.take();
    return used == null ? new PageBuffers() : used;
  }

  byte[] stored(int length) {
    if (stored.length < length) {
      stored = new byte[withSlack(length)];
    }
    return stored;
  }

  byte[] unpacked(int length) {
    if (unpacked.length < length) {
      unpacked = new byte[withSlack(length)];
    }
    return unpacked;
  }

  int[] ints(int length) {
    if (ints.length < length) {
      ints = new int[length];
    }
    return ints;
  }

  long[] longs(int length) {
    if (longs.length < length) {
      longs = new long[length];
    }
    return longs;
  }

  /** The pages of one column differ a little in size. */
  private static int withSlack(int length) {
    return length + length / 16;
  }

  @Override
  public void close() {
    long bytes =
        (long) stored.length
            + unpacked.length
            + (long) Integer.BYTES * ints.length
            + (long) Long.BYTES * longs.length;
    if (bytes <= MAX_IDLE_BYTES) {
      IDLE.keep(this);
    }
  }
}
