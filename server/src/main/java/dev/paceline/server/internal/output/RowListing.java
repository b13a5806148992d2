package dev.paceline.server.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Rows that are too wide for a terminal, each as a block with a line for each column. */
final class RowListing {
  private final List<String> labels;
  private final Writer out;
  private final int width;
  private long rows;

  RowListing(List<String> names, Writer out, int width) {
    int labelWidth =
        Math.min(width / 2, names.stream().mapToInt(TerminalText::width).max().orElse(0));
    this.labels =
        names.stream()
            .map(name -> TerminalText.cut(name, labelWidth))
            .map(name -> name + " ".repeat(labelWidth - TerminalText.width(name)) + " | ")
            .toList();
    this.out = out;
    this.width = width;
  }

  /** A value is never cut: the terminal wraps a long one. */
  void print(List<String> cells) throws IOException {
    rows++;
    String title = "-- row " + rows + " ";
    StringBuilder block = new StringBuilder(title);
    block.append("-".repeat(Math.max(0, width - title.length()))).append('\n');
    for (int column = 0; column < cells.size(); column++) {
      block.append(labels.get(column)).append(cells.get(column)).append('\n');
    }
    out.write(block.toString());
  }
}
