package dev.paceline.formats.internal.csv;

/**
 * The encodings that the scanner reads without a transcoding stream, and so in parallel: only the
 * fields that are not ASCII need a second look.
 */
public enum ByteEncoding {
  /** Anything else is a fault. */
  UTF8,
  /** UTF-8 wherever it is valid, and Windows-1252 for each other byte. */
  UTF8_OR_WINDOWS_1252,
  WINDOWS_1252
}
