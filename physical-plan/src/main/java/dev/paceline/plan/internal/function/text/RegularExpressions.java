package dev.paceline.plan.internal.function.text;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.pattern.Regex;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;

/** The functions of regular expressions. Options become flags at the start of the pattern. */
public final class RegularExpressions {
  private RegularExpressions() {}

  @SqlFunction(
      value =
          "regexp_matches regexp_like ~(text VARCHAR, pattern VARCHAR, options VARCHAR = '') ->"
              + " BOOLEAN",
      doc =
          "Whether the pattern matches anywhere. Options are `i` for any case, `c` for exact case,"
              + " `s` for a dot that matches line breaks, and `l` for a literal pattern.")
  @SqlFunction(
      value =
          "regexp_full_match similar_to(text VARCHAR, pattern VARCHAR, options VARCHAR = '') ->"
              + " BOOLEAN",
      doc = "Whether the pattern matches the whole text; also `text SIMILAR TO pattern`.")
  public static Expression matches(
      String name, Expression text, Expression pattern, Expression options) {
    Expression regex = regex(pattern, options, name.equals("regexp_full_match"));
    return Invocations.call(name, RegularExpressions.class, "test", DataType.BOOLEAN, text, regex);
  }

  @SqlFunction(
      value =
          "regexp_extract(text VARCHAR, pattern VARCHAR, group BIGINT = 0, options VARCHAR = '') ->"
              + " VARCHAR",
      doc = "The first match or one of its groups, or the empty text.")
  public static Expression extract(
      String name, Expression text, Expression pattern, Expression group, Expression options) {
    Expression regex = regex(pattern, options, false);
    return Invocations.call(
        name, RegularExpressions.class, "group", DataType.VARCHAR, text, regex, group);
  }

  @SqlFunction(
      value =
          "regexp_replace(text VARCHAR, pattern VARCHAR, replacement VARCHAR, options VARCHAR = '')"
              + " -> VARCHAR",
      doc = "Replaces the first match, or all with the option `g`. `\\1` stands for a group.")
  public static Expression replace(
      String name,
      Expression text,
      Expression pattern,
      Expression replacement,
      Expression options) {
    Expression all =
        Invocations.call("global", RegularExpressions.class, "isGlobal", DataType.BOOLEAN, options);
    Expression regex = regex(pattern, options, false);
    return Invocations.call(
        name, RegularExpressions.class, "rewrite", DataType.VARCHAR, text, regex, replacement, all);
  }

  @SqlFunction(
      value = "regexp_count(text VARCHAR, pattern VARCHAR) -> BIGINT",
      doc = "The number of matches that do not overlap.")
  public static long count(Text text, Regex regex) {
    long count = 0;
    for (boolean found = regex.findFirst(text); found; found = regex.findNext(text)) {
      count++;
    }
    return count;
  }

  @SqlFunction(
      value = "regexp_escape(text VARCHAR) -> VARCHAR",
      doc = "A pattern that matches exactly the text.")
  public static Text escape(Text text, @Scratch TextBuffer out) {
    return appendEscaped(out.clear(), text).text();
  }

  private static TextBuffer appendEscaped(TextBuffer out, Text text) {
    for (int at = text.start(); at < text.end(); at++) {
      byte unit = text.bytes()[at];
      if (unit >= 0 && unit != '_' && !Character.isLetterOrDigit(unit)) {
        out.appendCodePoint('\\');
      }
      out.append(text.bytes(), at, at + 1);
    }
    return out;
  }

  private static Expression regex(Expression pattern, Expression options, boolean whole) {
    Literal anchored = whole ? Literal.TRUE : Literal.FALSE;
    return Invocations.call(
        "regex",
        RegularExpressions.class,
        "withOptions",
        DataType.VARCHAR,
        pattern,
        options,
        anchored);
  }

  public static Text withOptions(
      Text pattern, Text options, boolean whole, @Scratch TextBuffer out) {
    boolean anyCase = false;
    boolean dotAll = false;
    boolean literal = false;
    for (int at = options.start(); at < options.end(); at++) {
      byte option = options.bytes()[at];
      switch (option) {
        case 'i', 'c' -> anyCase = option == 'i';
        case 's', 'm', 'n', 'p' -> dotAll = option == 's';
        case 'l' -> literal = true;
        case 'g', ' ' -> {}
        default ->
            throw Failures.invalid(
                "The options of a regular expression are c, g, i, l and s, not %s."
                    .formatted(Failures.quote(options)));
      }
    }
    out.clear().append(anyCase ? "(?i)" : "").append(dotAll ? "(?s)" : "");
    out.append(whole ? "^(?:" : "");
    return (literal ? appendEscaped(out, pattern) : out.append(pattern))
        .append(whole ? ")$" : "")
        .text();
  }

  public static boolean isGlobal(Text options) {
    return Substrings.indexOf(options, 'g') >= 0;
  }

  public static boolean test(Text text, Regex regex) {
    return regex.isIn(text);
  }

  public static Text group(Text text, Regex regex, long group, @Scratch Text piece) {
    if (group < 0) {
      throw Failures.invalid("regexp_extract takes a group of 0 or more, not " + group + ".");
    }
    return group <= regex.groupCount() && regex.findFirst(text) && regex.start((int) group) >= 0
        ? piece.view(text.bytes(), regex.start((int) group), regex.end((int) group))
        : piece.view(text.bytes(), 0, 0);
  }

  public static Text rewrite(
      Text text, Regex regex, Text replacement, boolean all, @Scratch TextBuffer out) {
    if (!regex.findFirst(text)) {
      return text;
    }
    int from = text.start();
    out.clear();
    do {
      out.append(text.bytes(), from, regex.start(0));
      appendReplacement(out, replacement, text, regex);
      from = regex.end(0);
    } while (all && regex.findNextApart(text));
    return out.append(text.bytes(), from, text.end()).text();
  }

  private static void appendReplacement(TextBuffer out, Text replacement, Text text, Regex regex) {
    byte[] bytes = replacement.bytes();
    int from = replacement.start();
    for (int at = from; at < replacement.end(); at++) {
      if (bytes[at] != '\\') {
        continue;
      }
      out.append(bytes, from, at++);
      int escaped = at < replacement.end() ? bytes[at] : 0;
      int group = escaped - '0';
      if (escaped != '\\' && (group < 0 || group > Math.min(9, regex.groupCount()))) {
        throw Failures.invalid(
            "In the replacement %s, a backslash must precede another or a group from 0 to %d."
                .formatted(Failures.quote(replacement), Math.min(9, regex.groupCount())));
      }
      from = escaped == '\\' ? at : at + 1;
      if (escaped != '\\' && regex.start(group) >= 0) {
        out.append(text.bytes(), regex.start(group), regex.end(group));
      }
    }
    out.append(bytes, from, replacement.end());
  }
}
