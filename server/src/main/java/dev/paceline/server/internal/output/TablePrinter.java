package dev.paceline.server.internal.output;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Aligned columns, as wide as their first rows need. To fit a terminal, the widest text is cut and
 * marked with an ellipsis. Other values are never cut, and neither is anything bound for a pipe. If
 * that is not enough, each row is listed with a line for each column.
 */
final class TablePrinter implements RowPrinter {
  private static final int MEASURED_ROWS = 1000;
  private static final int MIN_CUT_WIDTH = 10;
  private static final String GAP = " | ";

  private final Schema schema;
  private final Writer out;
  private final OptionalInt maxWidth;
  private final int[] widths;
  private final boolean[] cut;
  private final List<List<String>> held = new ArrayList<>();
  private boolean started;
  private @Nullable RowListing listing;

  TablePrinter(Schema schema, Writer out, OptionalInt maxWidth) {
    this.schema = schema;
    this.out = out;
    this.maxWidth = maxWidth;
    this.widths = new int[schema.size()];
    this.cut = new boolean[schema.size()];
    held.add(cells(schema.names()));
  }

  @Override
  public void row(List<? extends @Nullable String> values) throws IOException {
    if (started) {
      print(cells(values));
      return;
    }
    held.add(cells(values));
    if (held.size() > MEASURED_ROWS) {
      start();
    }
  }

  @Override
  public void end() throws IOException {
    if (!started) {
      start();
    }
  }

  private void start() throws IOException {
    started = true;
    for (List<String> row : held) {
      Arrays.setAll(widths, at -> Math.max(widths[at], TerminalText.width(row.get(at))));
    }
    // A single column, such as a plan, reads better wrapped than cut.
    if (maxWidth.isPresent() && widths.length > 1) {
      if (held.size() > 1 && widthWith(MIN_CUT_WIDTH) > maxWidth.getAsInt()) {
        listing = new RowListing(held.get(0), out, maxWidth.getAsInt());
      } else {
        narrowTo(maxWidth.getAsInt());
      }
    }
    if (listing == null) {
      printHeader();
    }
    for (List<String> row : held.subList(1, held.size())) {
      print(row);
    }
    held.clear();
  }

  private void printHeader() throws IOException {
    print(held.get(0));
    String rule = Arrays.stream(widths).mapToObj("-"::repeat).collect(Collectors.joining("-+-"));
    out.write(
        rule.substring(0, Math.min(rule.length(), maxWidth.orElse(Integer.MAX_VALUE))) + "\n");
  }

  /** Finds the largest cap on the width of text under which the table fits. */
  private void narrowTo(int limit) {
    int cap = limit;
    while (cap > MIN_CUT_WIDTH && widthWith(cap) > limit) {
      cap--;
    }
    for (int column = 0; column < widths.length; column++) {
      cut[column] = capped(column, cap) < widths[column];
      widths[column] = capped(column, cap);
    }
  }

  private long widthWith(int cap) {
    return IntStream.range(0, widths.length).mapToLong(column -> capped(column, cap)).sum()
        + GAP.length() * (widths.length - 1L);
  }

  private int capped(int column, int cap) {
    boolean isText = schema.type(column).equals(DataType.VARCHAR);
    return isText ? Math.min(cap, widths[column]) : widths[column];
  }

  private void print(List<String> cells) throws IOException {
    if (listing != null) {
      listing.print(cells);
      return;
    }
    StringJoiner line = new StringJoiner(GAP, "", "\n");
    for (int column = 0; column < widths.length; column++) {
      String cell = cells.get(column);
      cell = cut[column] ? TerminalText.cut(cell, widths[column]) : cell;
      String padding = " ".repeat(Math.max(0, widths[column] - TerminalText.width(cell)));
      if (schema.type(column).isNumeric()) {
        line.add(padding + cell);
      } else {
        line.add(column == widths.length - 1 ? cell : cell + padding);
      }
    }
    out.write(line.toString());
  }

  private List<String> cells(List<? extends @Nullable String> values) {
    List<String> cells = new ArrayList<>(values.size());
    for (String value : values) {
      if (value == null) {
        cells.add("NULL");
      } else {
        cells.add(widths.length == 1 ? TerminalText.lines(value) : TerminalText.oneLine(value));
      }
    }
    return cells;
  }
}
