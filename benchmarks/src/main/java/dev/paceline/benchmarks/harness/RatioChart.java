package dev.paceline.benchmarks.harness;

import java.util.Locale;

/**
 * Draws a table's ratios to its first peer as an SVG bar chart. The axis is logarithmic, so twice
 * as fast and twice as slow are bars of one length, to the left and the right of 1.
 */
public final class RatioChart {
  private static final int WIDTH = 760;
  private static final int LABEL_END = 170;
  private static final int AXIS_START = 225;
  private static final int AXIS_END = 705;
  private static final int TOP = 62;
  private static final int ROW_HEIGHT = 18;
  private static final String FASTER = "#2b7a9b";
  private static final String SLOWER = "#c8552b";

  private final RatioTable table;
  private final StringBuilder svg = new StringBuilder();

  /** The axis runs from two to the minus this to two to the plus this. */
  private final int doublings;

  private RatioChart(RatioTable table) {
    this.table = table;
    double farthest =
        table.rows().stream()
            .mapToDouble(row -> Math.abs(log2(row.ratio(1))))
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    this.doublings = Math.max(1, (int) Math.ceil(farthest));
  }

  /** The chart of a table that has at least one peer. */
  public static String svg(RatioTable table) {
    return new RatioChart(table).draw();
  }

  private String draw() {
    int bottom = TOP + (table.rows().size() + 1) * ROW_HEIGHT;
    element(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%1$d'"
            + " font-family='sans-serif' font-size='12' fill='#222'>",
        WIDTH, bottom + 12);
    element("<rect width='100%%' height='100%%' fill='#fff'/>");
    String heading =
        "%s: %s divided by %s (left is faster)"
            .formatted(table.title(), table.names().get(0), table.names().get(1));
    text(WIDTH / 2.0, 24, "middle", heading);
    for (int power = -doublings; power <= doublings; power++) {
      double x = x(Math.pow(2, power));
      element(
          "<path d='M%.1f %d V%d' stroke='%s'/>", x, TOP - 4, bottom, power == 0 ? "#222" : "#ddd");
      text(x, TOP - 10, "middle", (power < 0 ? "1/" : "") + (1L << Math.abs(power)));
    }
    int y = TOP;
    for (RatioTable.Row row : table.rows()) {
      bar(y, row.label(), row.ratio(1));
      y += ROW_HEIGHT;
    }
    bar(y, "geometric mean", table.meanRatio(1));
    return svg.append("</svg>\n").toString();
  }

  private void bar(int y, String label, double ratio) {
    int baseline = y + 12;
    text(LABEL_END, baseline, "end", label);
    if (!Double.isFinite(ratio)) {
      text(x(1) + 4, baseline, "start", "failed");
      return;
    }
    boolean faster = ratio <= 1;
    element(
        "<rect x='%.1f' y='%d' width='%.1f' height='12' fill='%s'/>",
        Math.min(x(ratio), x(1)), y + 2, Math.abs(x(ratio) - x(1)), faster ? FASTER : SLOWER);
    String figure = String.format(Locale.ROOT, "%.2f", ratio);
    text(x(ratio) + (faster ? -4 : 4), baseline, faster ? "end" : "start", figure);
  }

  private double x(double ratio) {
    return AXIS_START + (AXIS_END - AXIS_START) * (log2(ratio) + doublings) / (2 * doublings);
  }

  private void text(double x, int y, String anchor, String content) {
    String escaped = content.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    element("<text x='%.1f' y='%d' text-anchor='%s'>%s</text>", x, y, anchor, escaped);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void element(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }
}
