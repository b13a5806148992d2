package dev.paceline.formats.internal.csv;

import java.util.List;

/**
 * One of a file's first rows.
 *
 * @param line the number of its first line
 * @param nextLine the number of the line after it
 * @param start the offset of its first byte
 * @param end the offset after its line end
 * @param fields none if the row has a fault
 * @param badQuoting whether it has a fault, or a quote that opens no quoted field
 * @param invalidBytes how many of its bytes are not UTF-8
 */
record SampleRow(
    long line,
    long nextLine,
    long start,
    long end,
    List<String> fields,
    int quotedFields,
    boolean badQuoting,
    Tokenizer.Outcome outcome,
    long invalidBytes) {
  /** Empty beyond the row's end. */
  String field(int index) {
    return index < fields.size() ? fields.get(index) : "";
  }

  /** The number of fields up to the last that is not blank. */
  int span() {
    int span = fields.size();
    while (span > 0 && fields.get(span - 1).isBlank()) {
      span--;
    }
    return span;
  }

  int filled() {
    return (int) fields.stream().filter(field -> !field.isBlank()).count();
  }

  boolean isBlank() {
    return span() == 0;
  }
}
