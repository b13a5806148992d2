package dev.paceline.benchmarks.harness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Our measurements beside those of any number of peers, with ours divided by theirs.
 *
 * <p>NaN stands for a measurement that failed. It is printed as a dash, it voids its column's
 * total, and a mean that had to leave it out says so.
 */
public final class RatioTable {
  /** One piece of work: our measurement first, then each peer's. */
  record Row(String label, List<Double> values) {
    double ratio(int peer) {
      return values.get(0) / values.get(peer);
    }
  }

  private final String title;
  private final List<String> names;
  private final List<Row> rows = new ArrayList<>();

  /** A table whose title gives the unit, and whose names are ours and then the peers'. */
  public RatioTable(String title, List<String> names) {
    this.title = title;
    this.names = List.copyOf(names);
  }

  /** Adds a row with one measurement for each name. */
  public RatioTable add(String label, double... values) {
    if (values.length != names.size()) {
      throw new IllegalArgumentException(values.length + " values for " + names);
    }
    rows.add(new Row(label, Arrays.stream(values).boxed().toList()));
    return this;
  }

  /** The rows as aligned text. */
  public String text() {
    return align(lines());
  }

  /** The rows as aligned text, followed by their totals, geometric means and worst ratios. */
  public String textWithSummary() {
    List<List<String>> lines = lines();
    IntToDoubleFunction total = side -> Arrays.stream(column(side)).sum();
    lines.add(line("total", total, peer -> total.applyAsDouble(0) / total.applyAsDouble(peer)));
    lines.add(
        line("geometric mean", side -> Averages.geometricMean(column(side)), this::meanRatio));
    lines.add(line("worst", side -> Double.NaN, peer -> Averages.quantile(1, ratios(peer))));
    StringBuilder text = new StringBuilder(align(lines));
    for (int peer = 1; peer < names.size(); peer++) {
      if (ratios(peer).length < rows.size()) {
        text.append(
            "The mean and worst ratio to %s cover only %d of %d rows.\n"
                .formatted(names.get(peer), ratios(peer).length, rows.size()));
      }
    }
    return text.toString();
  }

  String title() {
    return title;
  }

  List<String> names() {
    return names;
  }

  List<Row> rows() {
    return rows;
  }

  double meanRatio(int peer) {
    return Averages.geometricMean(ratios(peer));
  }

  private double[] column(int side) {
    return rows.stream().mapToDouble(row -> row.values().get(side)).toArray();
  }

  private double[] ratios(int peer) {
    return rows.stream().mapToDouble(row -> row.ratio(peer)).filter(Double::isFinite).toArray();
  }

  private List<List<String>> lines() {
    List<String> header = new ArrayList<>(List.of(title, names.get(0)));
    names.stream().skip(1).forEach(peer -> header.addAll(List.of(peer, "ratio")));
    List<List<String>> lines = new ArrayList<>(List.of(header));
    rows.forEach(row -> lines.add(line(row.label(), row.values()::get, row::ratio)));
    return lines;
  }

  private List<String> line(String label, IntToDoubleFunction value, IntToDoubleFunction ratio) {
    List<String> cells = new ArrayList<>(List.of(label));
    for (int side = 0; side < names.size(); side++) {
      cells.add(number("%,.1f", value.applyAsDouble(side)));
      if (side > 0) {
        double quotient = ratio.applyAsDouble(side);
        cells.add(number(quotient < 0.1 ? "%.3f" : "%.2f", quotient));
      }
    }
    return cells;
  }

  private static String number(String format, double value) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, format, value);
  }

  private static String align(List<List<String>> lines) {
    int[] widths =
        IntStream.range(0, lines.get(0).size())
            .map(i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElseThrow())
            .toArray();
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      text.append(line.get(0)).append(" ".repeat(widths[0] - line.get(0).length()));
      for (int i = 1; i < widths.length; i++) {
        text.append(" ".repeat(2 + widths[i] - line.get(i).length())).append(line.get(i));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
