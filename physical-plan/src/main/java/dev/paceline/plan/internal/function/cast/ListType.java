package dev.paceline.plan.internal.function.cast;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.calendar.Civil;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Numerics;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The type of a list, and how it is packed.
 *
 * <p>A list is its items one after another. An item is a tag, for a value or for null, then the
 * value as a key that sorts as it does, and a zero byte. So joining lists is joining texts, and
 * lists sort and group with no help from the operators.
 */
public record ListType(DataType element) implements DataType.Packing {
  private static final char VALUE = 'v';
  private static final String NULL_ITEM = "z\0";

  /**
   * Stands before a byte that would read as an item's end or as itself, which then counts from one.
   */
  private static final int ESCAPE = 1;

  public static DataType of(DataType element) {
    if (element.packing() != null) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED, "A list of " + element + " is not supported.");
    }
    return DataType.packed(new ListType(element));
  }

  public static boolean is(DataType type) {
    return type.packing() instanceof ListType;
  }

  public static DataType elementOf(DataType list) {
    return ((ListType) requireNonNull(list.packing())).element;
  }

  @Override
  public String sqlName() {
    return element + "[]";
  }

  /** A text that is a list of the one value. It is never null. */
  public static Expression item(Expression value) {
    if (Coercions.isUntyped(value)) {
      return Literal.of(NULL_ITEM);
    }
    DataType type = value.type();
    String method =
        type.isFloating()
            ? "ofFloating"
            : type.storage() == DataType.Storage.TEXT
                ? "ofText"
                : type.mayExceedLong() ? "ofWide" : "ofLong";
    Expression item = Invocations.call("item", ListType.class, method, DataType.VARCHAR, value);
    return item.nullable() ? new Coalesce(List.of(item, Literal.of(NULL_ITEM))) : item;
  }

  /** The value in a list that has one item. */
  public static Expression value(Expression item, DataType type) {
    if (type.equals(DataType.NULL)) {
      return Literal.nullOf(type);
    }
    if (type.equals(DataType.BOOLEAN)) {
      return Casts.cast(value(item, DataType.BIGINT), type);
    }
    String method =
        type.isFloating()
            ? "toFloating"
            : type.storage() == DataType.Storage.TEXT
                ? "toText"
                : type.mayExceedLong() ? "toWide" : "toLong";
    return Invocations.call("value", ListType.class, method, type, item);
  }

  /** Where the item that starts at a position ends. */
  public static int endOfItem(byte[] bytes, int start) {
    int at = start;
    while (bytes[at] != 0) {
      at++;
    }
    return at + 1;
  }

  public static long length(Text list) {
    long count = 0;
    for (int at = list.start(); at < list.end(); at++) {
      count += list.bytes()[at] == 0 ? 1 : 0;
    }
    return count;
  }

  public static boolean isNull(Text item) {
    return item.bytes()[item.start()] != VALUE;
  }

  public static TextBuffer appendText(TextBuffer out, byte[] bytes, int from, int to) {
    out.appendCodePoint(VALUE);
    int copied = from;
    for (int at = from; at < to; at++) {
      if (bytes[at] == 0 || bytes[at] == ESCAPE) {
        out.append(bytes, copied, at).appendCodePoint(ESCAPE).appendCodePoint(bytes[at] + 1);
        copied = at + 1;
      }
    }
    return out.append(bytes, copied, to).appendCodePoint(0);
  }

  public static void appendNull(TextBuffer out) {
    out.append(NULL_ITEM);
  }

  public static TextBuffer appendLong(TextBuffer out, long value) {
    return PackedLongs.append(out.appendCodePoint(VALUE), value).appendCodePoint(0);
  }

  public static Text ofText(Text value, @Scratch TextBuffer out) {
    return appendText(out.clear(), value.bytes(), value.start(), value.end()).text();
  }

  public static Text ofLong(long value, @Scratch TextBuffer out) {
    return appendLong(out.clear(), value).text();
  }

  public static Text ofFloating(double value, @Scratch TextBuffer out) {
    // Equal lists must have equal bytes, so the two zeros become one.
    return ofLong(Numerics.sortableBits(value), out);
  }

  public static Text ofWide(Int128 value, @Scratch TextBuffer out) {
    return appendWide(out.clear(), value).text();
  }

  private static TextBuffer appendWide(TextBuffer out, Int128 value) {
    PackedLongs.append(out.appendCodePoint(VALUE), value.high());
    return PackedLongs.append(out, value.low() ^ Long.MIN_VALUE).appendCodePoint(0);
  }

  public static @Nullable Text toText(Text item, @Scratch TextBuffer out) {
    if (isNull(item)) {
      return null;
    }
    byte[] bytes = item.bytes();
    int copied = item.start() + 1;
    out.clear();
    for (int at = copied; at < item.end() - 1; at++) {
      if (bytes[at] == ESCAPE) {
        out.append(bytes, copied, at).appendCodePoint(bytes[++at] - 1);
        copied = at + 1;
      }
    }
    return out.append(bytes, copied, item.end() - 1).text();
  }

  public static @Nullable Long toLong(Text item) {
    return isNull(item) ? null : PackedLongs.read(item, 1);
  }

  public static @Nullable Double toFloating(Text item) {
    return isNull(item) ? null : Numerics.fromOrderedBits(PackedLongs.read(item, 1));
  }

  public static @Nullable Int128 toWide(Text item) {
    return isNull(item)
        ? null
        : new Int128(
            PackedLongs.read(item, 1),
            PackedLongs.read(item, 1 + PackedLongs.SIZE) ^ Long.MIN_VALUE);
  }

  /** Views of the items. */
  public static List<Text> items(Text list) {
    List<Text> items = new ArrayList<>();
    for (int start = list.start(); start < list.end(); start = items.get(items.size() - 1).end()) {
      items.add(new Text().view(list.bytes(), start, endOfItem(list.bytes(), start)));
    }
    return items;
  }

  /** An item's value as one of the objects of {@link JavaValues}. */
  public static @Nullable Object toObject(Text item, DataType type) {
    Object stored =
        type.isFloating()
            ? toFloating(item)
            : type.storage() == DataType.Storage.TEXT
                ? toText(item, new TextBuffer())
                : type.mayExceedLong() ? toWide(item) : toLong(item);
    return stored == null ? null : Invocations.literal(type, stored).value();
  }

  /** As DuckDB spells a list, with quotes around an item that could be misread. */
  public static String print(Text list, @Bound DataType element) {
    StringJoiner printed = new StringJoiner(", ", "[", "]");
    for (Text item : items(list)) {
      Object value = toObject(item, element);
      String text = value == null ? "NULL" : ValueText.format(value);
      boolean plain =
          !text.isEmpty()
              && text.equals(text.strip())
              && !text.equalsIgnoreCase("NULL")
              && text.chars().noneMatch(c -> "[](){},'\"=:\\".indexOf(c) >= 0);
      printed.add(
          (value == null || plain)
              ? text
              : "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'");
    }
    return printed.toString();
  }

  /** Packs each item anew, in a type that its own converts to without being asked. */
  public static Text widened(
      Text list, @Bound DataType from, @Bound DataType to, @Scratch TextBuffer out) {
    out.clear();
    for (Text item : items(list)) {
      Object value = toObject(item, from);
      if (value == null) {
        appendNull(out);
      } else if (value instanceof LocalDate date) {
        appendLong(out, Civil.midnight(date.toEpochDay()));
      } else {
        appendNumber(
            out,
            value instanceof Boolean truth ? Integer.valueOf(truth ? 1 : 0) : (Number) value,
            to);
      }
    }
    return out.text();
  }

  private static void appendNumber(TextBuffer out, Number value, DataType type) {
    if (type.isFloating()) {
      appendLong(
          out,
          Numerics.sortableBits(
              type.equals(DataType.REAL) ? value.floatValue() : value.doubleValue()));
      return;
    }
    Int128 digits = Numerics.fromDecimal(new BigDecimal(value.toString()), type);
    if (type.mayExceedLong()) {
      appendWide(out, digits);
    } else {
      appendLong(out, digits.low());
    }
  }

  /** Whether a list of one type is, as it is packed, also a list of the other. */
  static boolean isPackedAlike(DataType from, DataType to) {
    return from.equals(DataType.NULL)
        || (from.storage() == to.storage()
            && from.isNumeric()
            && to.isNumeric()
            && from.scale() == to.scale()
            && from.mayExceedLong() == to.mayExceedLong()
            && Coercions.commonNumber(from, to).equals(to));
  }
}
