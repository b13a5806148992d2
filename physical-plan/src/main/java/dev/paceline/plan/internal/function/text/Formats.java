package dev.paceline.plan.internal.function.text;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Text;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code printf} and {@code format}, which become a join of fixed texts and formatted values. */
public final class Formats {
  private static final String SIZES =
      "(?<width>\\d{1,4})?(?<comma>,)?(?:\\.(?<precision>\\d{1,3}))?";
  private static final Pattern PERCENT =
      Pattern.compile(
          "%%|%(?:(?:(?<index>\\d{1,4})\\$)?(?<flags>[-+0,]*+)" + SIZES + "(?<kind>[sdifexXo]))?");
  private static final Pattern BRACES =
      Pattern.compile(
          "\\{\\{|}}|\\{(?<index>\\d{1,4})?(?::(?<flags>[<>+0]*+)"
              + SIZES
              + "(?<kind>[sdfexXo])?)?}|[{}]");

  /**
   * How one value is written. A negative precision means that none was given.
   *
   * @param unsigned whether bases 8 and 16 show the bits of a negative number, as in C
   */
  public record Style(
      char kind,
      int width,
      int precision,
      boolean left,
      boolean zeros,
      boolean plus,
      boolean commas,
      boolean unsigned)
      implements Serializable {}

  private Formats() {}

  @SqlFunction(
      value = "printf(format VARCHAR, values ANY...) -> VARCHAR",
      doc = "Fills a constant format such as `'%s: %,d (%5.1f%%)'`; kinds are s, d, f, e, x and o.")
  @SqlFunction(
      value = "format(format VARCHAR, values ANY...) -> VARCHAR",
      doc = "Fills a constant format such as `'{}: {:,} ({:>5.1f})'`, with the kinds of printf.")
  public static Expression format(String name, Expression template, List<Expression> values) {
    if (!(Invocations.constant(template, "The format of " + name).value()
        instanceof String format)) {
      return Literal.nullOf(DataType.VARCHAR);
    }
    boolean percent = name.equals("printf");
    List<Expression> pieces = new ArrayList<>();
    Matcher field = (percent ? PERCENT : BRACES).matcher(format);
    int from = 0;
    for (int next = 0; field.find(); from = field.end()) {
      pieces.add(Literal.of(format.substring(from, field.start())));
      if (List.of("%%", "{{", "}}").contains(field.group())) {
        pieces.add(Literal.of(field.group().substring(1)));
        continue;
      }
      int index =
          field.group("index") == null ? next++ : number(field, "index") - (percent ? 1 : 0);
      if (field.group().length() == 1 || index < 0 || index >= values.size()) {
        throw Failures.invalid(
            "The field at character %d of the format %s %s."
                .formatted(
                    field.start() + 1,
                    Failures.quote(Text.of(format)),
                    field.group().length() == 1 ? "cannot be read" : "has no value"));
      }
      pieces.add(
          formatted(name, values.get(index), style(field, percent, values.get(index).type())));
    }
    pieces.add(Literal.of(format.substring(from)));
    return Edits.joinAll(pieces);
  }

  private static int number(Matcher field, String group) {
    return field.group(group) == null ? -1 : Integer.parseInt(field.group(group));
  }

  private static Style style(Matcher field, boolean percent, DataType type) {
    String flags = Objects.toString(field.group("flags"), "");
    int precision = number(field, "precision");
    String byType = !type.isNumeric() ? "s" : precision < 0 ? "n" : "g";
    boolean leftByDefault = !percent && !type.isNumeric() && !flags.contains(">");
    return new Style(
        Objects.toString(field.group("kind"), byType).charAt(0),
        number(field, "width"),
        precision,
        flags.contains("-") || flags.contains("<") || leftByDefault,
        flags.contains("0"),
        flags.contains("+"),
        flags.contains(",") || field.group("comma") != null,
        percent);
  }

  private static Expression formatted(String name, Expression value, Style style) {
    DataType type =
        switch (style.kind) {
          case 's', 'n' -> DataType.VARCHAR;
          case 'f', 'e', 'g' -> DataType.DOUBLE;
          case 'd', 'i' ->
              value.type().mayExceedLong() && value.type().scale() == 0
                  ? DataType.VARCHAR
                  : DataType.BIGINT;
          default -> DataType.BIGINT;
        };
    if (type.isInteger() && value.type().isNumeric() && !Coercions.isWhole(value.type())) {
      throw Failures.mismatch(
          "%s cannot write a %s with '%s'. Use 'f'.".formatted(name, value.type(), style.kind));
    }
    String method = type.isInteger() ? "whole" : type.isFloating() ? "floating" : "text";
    return new Call(
        name,
        Invocations.method(Formats.class, method),
        List.of(Casts.cast(value, type)),
        List.of(style),
        DataType.VARCHAR,
        true);
  }

  public static String text(String value, @Bound Style style) {
    if (style.kind != 's') {
      return signed(value, style);
    }
    boolean cut = style.precision >= 0 && style.precision < value.codePointCount(0, value.length());
    return padded(
        cut ? value.substring(0, value.offsetByCodePoints(0, style.precision)) : value, style);
  }

  public static String whole(long value, @Bound Style style) {
    int radix = style.kind == 'o' ? 8 : (style.kind | 0x20) == 'x' ? 16 : 10;
    String digits =
        style.unsigned && radix != 10
            ? Long.toUnsignedString(value, radix)
            : Long.toString(value, radix);
    return signed(style.kind == 'X' ? digits.toUpperCase(Locale.ROOT) : digits, style);
  }

  public static String floating(double value, @Bound Style style) {
    if (!Double.isFinite(value)) {
      return padded(ValueText.format(value), style);
    }
    // As in C, what is rounded is the double's exact value and not its shortest spelling.
    BigDecimal exact = new BigDecimal(Math.abs(value));
    int places = style.precision < 0 ? 6 : style.precision;
    MathContext digits =
        new MathContext(
            style.kind == 'e' ? places + 1 : Math.max(1, places), RoundingMode.HALF_EVEN);
    String magnitude =
        switch (style.kind) {
          case 'f' -> exact.setScale(places, RoundingMode.HALF_EVEN).toPlainString();
          case 'e' -> String.format(Locale.ROOT, "%." + places + "e", exact.round(digits));
          default -> exact.round(digits).stripTrailingZeros().toPlainString();
        };
    return signed(value < 0 ? "-" + magnitude : magnitude, style);
  }

  private static String signed(String number, Style style) {
    String sign = number.startsWith("-") ? "-" : style.plus ? "+" : "";
    StringBuilder digits = new StringBuilder(number.startsWith("-") ? number.substring(1) : number);
    int wholeDigits = (int) digits.chars().takeWhile(Character::isDigit).count();
    for (int at = wholeDigits - 3; style.commas && at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    int zeros = style.zeros && !style.left ? style.width - sign.length() - digits.length() : 0;
    return padded(sign + "0".repeat(Math.max(0, zeros)) + digits, style);
  }

  private static String padded(String text, Style style) {
    String spaces = " ".repeat(Math.max(0, style.width - text.codePointCount(0, text.length())));
    return style.left ? text + spaces : spaces + text;
  }
}
