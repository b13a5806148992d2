package dev.paceline.plan.internal.function.list;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.function.pattern.Needle;
import dev.paceline.plan.internal.function.pattern.Regex;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;

/** Functions that make a list from a text or from a range of values. */
public final class ListSources {
  private static final DataType TEXTS = ListType.of(DataType.VARCHAR);

  private ListSources() {}

  @SqlFunction(
      value =
          "string_split str_split string_to_array split(text VARCHAR, separator VARCHAR) -> LIST",
      doc = "The pieces between separators, or the characters if the separator is empty.")
  public static Expression split(String name, Expression text, Expression separator) {
    return Invocations.call(name, ListSources.class, "pieces", TEXTS, text, separator);
  }

  public static Text pieces(Text text, Needle separator, @Scratch TextBuffer out) {
    byte[] bytes = text.bytes();
    int from = text.start();
    out.clear();
    while (from < text.end()) {
      int to =
          separator.size() == 0
              ? from + Utf8.width(bytes[from])
              : separator.find(bytes, from, text.end());
      if (to == Needle.ABSENT || to == text.end()) {
        break;
      }
      ListType.appendText(out, bytes, from, to);
      from = to + separator.size();
    }
    return ListType.appendText(out, bytes, from, text.end()).text();
  }

  @SqlFunction(
      value =
          "regexp_split_to_array string_split_regex str_split_regex(text VARCHAR, pattern VARCHAR) -> LIST",
      doc = "The pieces between matches.")
  public static Expression splitByPattern(String name, Expression text, Expression pattern) {
    return Invocations.call(name, ListSources.class, "between", TEXTS, text, pattern);
  }

  public static Text between(Text text, Regex regex, @Scratch TextBuffer out) {
    int from = text.start();
    out.clear();
    for (boolean found = regex.findFirst(text); found; found = regex.findNextApart(text)) {
      // An empty match at either end cuts nothing off.
      if (regex.end(0) > text.start() && regex.start(0) < text.end()) {
        ListType.appendText(out, text.bytes(), from, regex.start(0));
        from = regex.end(0);
      }
    }
    return ListType.appendText(out, text.bytes(), from, text.end()).text();
  }

  @SqlFunction(
      value = "regexp_extract_all(text VARCHAR, pattern VARCHAR, group BIGINT = 0) -> LIST",
      doc = "All matches, or one group of each.")
  public static Expression extractAll(
      String name, Expression text, Expression pattern, Expression group) {
    return Invocations.call(name, ListSources.class, "matches", TEXTS, text, pattern, group);
  }

  public static Text matches(Text text, Regex regex, long group, @Scratch TextBuffer out) {
    if (group < 0 || group > regex.groupCount()) {
      throw Failures.invalid(
          "The pattern has groups from 0 to %d, not %d.".formatted(regex.groupCount(), group));
    }
    out.clear();
    for (boolean found = regex.findFirst(text); found; found = regex.findNext(text)) {
      if (regex.start((int) group) < 0) {
        ListType.appendNull(out);
      } else {
        ListType.appendText(out, text.bytes(), regex.start((int) group), regex.end((int) group));
      }
    }
    return out.text();
  }

  @SqlFunction(
      value = "generate_series(bounds ANY...) -> LIST",
      doc = "The values of the table function, as a list.")
  @SqlFunction(
      value = "range(bounds ANY...) -> LIST",
      doc = "As `generate_series`, without the stop.")
  public static Expression series(String name, List<Expression> arguments) {
    Series series = (Series) Series.of(name, arguments);
    return new Call(
        name,
        Invocations.method(ListSources.class, "steps"),
        List.of(series.start(), series.stop(), series.step()),
        List.of(name, series.step().type()),
        ListType.of(series.start().type()),
        true);
  }

  public static Text steps(
      long start,
      long stop,
      long step,
      @Bound String name,
      @Bound DataType stepType,
      @Scratch TextBuffer out) {
    Series.Run run = Series.run(name, start, stop, step, stepType.equals(DataType.INTERVAL_MONTHS));
    long value = start;
    out.clear();
    for (long i = 0; i < run.count(); i++) {
      ListType.appendLong(out, value);
      value = run.after(value);
    }
    return out.text();
  }
}
