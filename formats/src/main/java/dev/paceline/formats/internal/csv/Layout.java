package dev.paceline.formats.internal.csv;

import dev.paceline.formats.internal.source.Content;
import java.io.Serializable;
import java.util.List;

/**
 * Where a file's table is and how it is written: all that a scan needs to start at any row.
 *
 * @param dataStart the offset of the first row after the header
 * @param linesBefore the lines above that offset
 * @param skippedLines the lines above the header, or above the data if there is none
 * @param width the number of fields that a row may fill
 * @param columns the fields to read
 * @param hasInnerBreaks whether the first rows have line breaks in quoted fields
 * @param invalidHeaderBytes how many bytes of the header are not UTF-8
 * @param warnings about what was skipped or assumed, each to follow the file's name
 */
public record Layout(
    DecodedText text,
    Dialect dialect,
    long dataStart,
    long linesBefore,
    long skippedLines,
    int headerRows,
    int width,
    List<FileColumn> columns,
    int bytesPerRow,
    boolean hasInnerBreaks,
    long invalidHeaderBytes,
    List<String> warnings)
    implements Serializable {
  /** A column's name, and its place in a row. */
  public record FileColumn(String name, int field) implements Serializable {}

  public Content content() {
    return text.content();
  }
}
