package dev.paceline.plan.internal.function.text;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.pattern.Needle;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Functions that build a text out of others. */
public final class Edits {
  private static final Literal EMPTY = Literal.of("");
  private static final Pattern GRAPHEME = Pattern.compile("\\X");

  private Edits() {}

  @SqlFunction(value = "concat(values ANY...) -> VARCHAR", doc = "Joins as text, skipping NULLs.")
  public static Expression concat(List<Expression> values) {
    return joinAll(
        values.stream().map(value -> orEmpty(Casts.cast(value, DataType.VARCHAR))).toList());
  }

  @SqlFunction(
      value = "concat_ws(separator VARCHAR, values ANY...) -> VARCHAR",
      doc = "Joins as text with a separator, skipping NULLs.")
  public static Expression concatWith(String name, Expression separator, List<Expression> values) {
    Expression eachPrefixed =
        concat(values.stream().map(value -> joinAll(List.of(separator, value))).toList());
    return Invocations.call(name, Edits.class, "after", DataType.VARCHAR, eachPrefixed, separator);
  }

  public static Text after(Text text, Text prefix, @Scratch Text piece) {
    return piece.view(
        text.bytes(), text.start() + Math.min(text.size(), prefix.size()), text.end());
  }

  private static Expression orEmpty(Expression text) {
    return text.nullable() ? new Coalesce(List.of(text, EMPTY)) : text;
  }

  /** Joins one or more values as text. Halving the list keeps the copying near linear. */
  public static Expression joinAll(List<Expression> values) {
    if (values.size() == 1) {
      return Casts.cast(values.get(0), DataType.VARCHAR);
    }
    Expression left = joinAll(values.subList(0, values.size() / 2));
    Expression right = joinAll(values.subList(values.size() / 2, values.size()));
    return Invocations.call("||", Edits.class, "join", DataType.VARCHAR, left, right);
  }

  public static Text join(Text left, Text right, @Scratch TextBuffer out) {
    return out.clear().append(left).append(right).text();
  }

  @SqlFunction(
      value = "repeat(text VARCHAR, times BIGINT) -> VARCHAR",
      doc = "The text several times.")
  public static Text repeat(Text text, long times, @Scratch TextBuffer out) {
    appendTimes(out.clear(), text, times);
    return out.text();
  }

  private static void appendTimes(TextBuffer out, Text text, long times) {
    if (text.size() > 0 && times > 0) {
      out.reserve(Math.min(times, Integer.MAX_VALUE) * text.size());
      for (long i = 0; i < times; i++) {
        out.append(text);
      }
    }
  }

  @SqlFunction(
      value = "lpad(text VARCHAR, length BIGINT, fill VARCHAR = ' ') -> VARCHAR",
      doc = "Fills on the left up to a length, or cuts to it.")
  public static Text padLeft(Text text, long length, Text fill, @Scratch TextBuffer out) {
    appendFill(out.clear(), fill, Math.max(0, length) - Utf8.length(text));
    return out.append(text.bytes(), text.start(), Utf8.skip(text, text.start(), length)).text();
  }

  @SqlFunction(
      value = "rpad(text VARCHAR, length BIGINT, fill VARCHAR = ' ') -> VARCHAR",
      doc = "Fills on the right up to a length, or cuts to it.")
  public static Text padRight(Text text, long length, Text fill, @Scratch TextBuffer out) {
    out.clear().append(text.bytes(), text.start(), Utf8.skip(text, text.start(), length));
    appendFill(out, fill, Math.max(0, length) - Utf8.length(text));
    return out.text();
  }

  private static void appendFill(TextBuffer out, Text fill, long characters) {
    if (characters <= 0) {
      return;
    }
    int length = Utf8.length(fill);
    if (length == 0) {
      throw Failures.invalid("Cannot pad with an empty text. Give at least one character.");
    }
    appendTimes(out, fill, characters / length);
    out.append(fill.bytes(), fill.start(), Utf8.skip(fill, fill.start(), characters % length));
  }

  @SqlFunction(
      value = "replace(text VARCHAR, search VARCHAR, replacement VARCHAR) -> VARCHAR",
      doc = "Replaces every occurrence.")
  public static Text replace(Text text, Needle search, Text replacement, @Scratch TextBuffer out) {
    byte[] bytes = text.bytes();
    int from = text.start();
    int at = search.size() == 0 ? Needle.ABSENT : search.find(bytes, from, text.end());
    if (at == Needle.ABSENT) {
      return text;
    }
    for (out.clear(); at != Needle.ABSENT; at = search.find(bytes, from, text.end())) {
      out.append(bytes, from, at).append(replacement);
      from = at + search.size();
    }
    return out.append(bytes, from, text.end()).text();
  }

  @SqlFunction(
      value = "translate(text VARCHAR, from VARCHAR, to VARCHAR) -> VARCHAR",
      doc = "Replaces each character of from by the one at its place in to, or drops it.")
  public static Text translate(Text text, Text from, Text to, @Scratch TextBuffer out) {
    byte[] bytes = text.bytes();
    out.clear();
    for (int at = text.start(); at < text.end(); at += Utf8.width(bytes[at])) {
      int character = Utf8.codePoint(bytes, at);
      int index = Substrings.indexOf(from, character);
      if (index < 0) {
        out.appendCodePoint(character);
      } else if (index < Utf8.length(to)) {
        out.appendCodePoint(Utf8.codePoint(to.bytes(), Utf8.skip(to, to.start(), index)));
      }
    }
    return out.text();
  }

  @SqlFunction(
      value = "overlay(text VARCHAR, insert VARCHAR, start BIGINT, length BIGINT) -> VARCHAR",
      doc = "Replaces some characters; also `overlay(text PLACING insert FROM start FOR length)`.")
  public static Text overlay(
      Text text, Text insert, long start, long length, @Scratch TextBuffer out) {
    long before = Substrings.clamp(start) - 1;
    int resumed = Utf8.skip(text, text.start(), before + Substrings.clamp(length));
    return out.clear()
        .append(text.bytes(), text.start(), Utf8.skip(text, text.start(), before))
        .append(insert)
        .append(text.bytes(), resumed, text.end())
        .text();
  }

  @SqlFunction(
      value = "overlay(text VARCHAR, insert VARCHAR, start BIGINT) -> VARCHAR",
      doc = "Replaces as many characters as are inserted.")
  public static Text overwrite(Text text, Text insert, long start, @Scratch TextBuffer out) {
    return overlay(text, insert, start, Utf8.length(insert), out);
  }

  @SqlFunction(
      value = "reverse(text VARCHAR) -> VARCHAR",
      doc = "The characters in reverse order. An accented letter, a flag or an emoji stays whole.")
  public static Text reverse(Text text, @Scratch TextBuffer out) {
    byte[] bytes = text.bytes();
    out.clear();
    if (Utf8.length(text) == text.size()) {
      byte[] reversed = out.reserve(text.size());
      for (int i = 0; i < text.size(); i++) {
        reversed[i] = bytes[text.end() - 1 - i];
      }
      return out.text(text.size());
    }
    List<String> clusters =
        GRAPHEME.matcher(text.toString()).results().map(MatchResult::group).toList();
    for (int i = clusters.size() - 1; i >= 0; i--) {
      out.append(clusters.get(i));
    }
    return out.text();
  }
}
