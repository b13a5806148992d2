package dev.paceline.plan.internal.function.text;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.function.pattern.Needle;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Functions that measure, search and cut text. A piece is a view of the same bytes. */
public final class Substrings {
  /** Longer than any text, and far from overflow when added to itself. */
  private static final long ALL = 1L << 40;

  /** Unicode's space separators. */
  private static final Literal SPACES =
      Literal.of(
          IntStream.concat(
                  IntStream.of(' ', 0xA0, 0x1680, 0x202F, 0x205F, 0x3000),
                  IntStream.rangeClosed(0x2000, 0x200A))
              .mapToObj(Character::toString)
              .collect(Collectors.joining()));

  private Substrings() {}

  @SqlFunction(
      value = "length len char_length character_length(text VARCHAR) -> BIGINT",
      doc = "The number of characters.")
  public static long length(Text text) {
    return Utf8.length(text);
  }

  @SqlFunction(value = "length len(list LIST) -> BIGINT", doc = "The number of items.")
  public static long items(Text list) {
    return ListType.length(list);
  }

  @SqlFunction(
      value = "strlen octet_length(text VARCHAR) -> BIGINT",
      doc = "The number of bytes in UTF-8.")
  public static long bytes(Text text) {
    return text.size();
  }

  @SqlFunction(value = "bit_length(text VARCHAR) -> BIGINT", doc = "The number of bits in UTF-8.")
  public static long bits(Text text) {
    return 8L * text.size();
  }

  @SqlFunction(
      value = "substring substr(text VARCHAR, start BIGINT) -> VARCHAR",
      doc = "The text from a position, counted from 1, or from the end if negative.")
  public static Text rest(Text text, long start, @Scratch Text piece) {
    return substring(text, start, ALL, piece);
  }

  @SqlFunction(
      value = "substring substr(text VARCHAR, start BIGINT, length BIGINT) -> VARCHAR",
      doc = "Some characters from a position, or before it if the length is negative.")
  public static Text substring(Text text, long start, long length, @Scratch Text piece) {
    long first = start < 0 ? Utf8.length(text) + clamp(start) : clamp(start) - 1;
    long other = first + clamp(length);
    return between(text, Math.min(first, other), Math.max(first, other), piece);
  }

  @SqlFunction(
      value = "left(text VARCHAR, n BIGINT) -> VARCHAR",
      doc = "The first n characters, or all but the last -n.")
  public static Text left(Text text, long count, @Scratch Text piece) {
    return between(text, 0, count < 0 ? Utf8.length(text) + count : count, piece);
  }

  @SqlFunction(
      value = "right(text VARCHAR, n BIGINT) -> VARCHAR",
      doc = "The last n characters, or all but the first -n.")
  public static Text right(Text text, long count, @Scratch Text piece) {
    return between(text, count < 0 ? -clamp(count) : Utf8.length(text) - count, ALL, piece);
  }

  static long clamp(long characters) {
    return Math.max(-ALL, Math.min(ALL, characters));
  }

  private static Text between(Text text, long first, long end, Text piece) {
    int from = Utf8.skip(text, text.start(), first);
    return piece.view(text.bytes(), from, Utf8.skip(text, from, end - Math.max(0, first)));
  }

  @SqlFunction(
      value = "strpos instr position(text VARCHAR, search VARCHAR) -> BIGINT",
      doc = "Where the search text first starts, from 1, or 0; also `position(search IN text)`.")
  public static long position(Text text, Needle search) {
    int at = search.find(text.bytes(), text.start(), text.end());
    return at == Needle.ABSENT ? 0 : Utf8.length(text.bytes(), text.start(), at) + 1L;
  }

  @SqlFunction(
      value = "contains(text VARCHAR, search VARCHAR) -> BOOLEAN",
      doc = "Whether the search text occurs.")
  public static boolean contains(Text text, Needle search) {
    return search.find(text.bytes(), text.start(), text.end()) != Needle.ABSENT;
  }

  @SqlFunction(
      value = "starts_with prefix(text VARCHAR, start VARCHAR) -> BOOLEAN",
      doc = "Whether the text starts so.")
  public static boolean startsWith(Text text, Needle start) {
    return start.size() <= text.size() && start.isAt(text.bytes(), text.start());
  }

  @SqlFunction(
      value = "ends_with suffix(text VARCHAR, end VARCHAR) -> BOOLEAN",
      doc = "Whether the text ends so.")
  public static boolean endsWith(Text text, Needle end) {
    return end.size() <= text.size() && end.isAt(text.bytes(), text.end() - end.size());
  }

  @SqlFunction(
      value = "split_part(text VARCHAR, separator VARCHAR, n BIGINT) -> VARCHAR",
      doc = "The nth piece between separators, from the end if negative, or the empty text.")
  public static Text splitPart(Text text, Needle separator, long index, @Scratch Text piece) {
    byte[] bytes = text.bytes();
    if (separator.size() == 0) {
      return substring(text, index, 1, piece);
    }
    long wanted = index < 0 ? occurrences(text, separator) + 2 + index : index;
    int from = text.start();
    for (long number = 1; number <= wanted; number++) {
      int to = separator.find(bytes, from, text.end());
      if (number == wanted) {
        return piece.view(bytes, from, to == Needle.ABSENT ? text.end() : to);
      }
      if (to == Needle.ABSENT) {
        break;
      }
      from = to + separator.size();
    }
    return piece.view(bytes, 0, 0);
  }

  private static long occurrences(Text text, Needle search) {
    long count = 0;
    int at = text.start();
    while ((at = search.find(text.bytes(), at, text.end())) != Needle.ABSENT) {
      at += search.size();
      count++;
    }
    return count;
  }

  @SqlFunction(
      value = "trim btrim(text VARCHAR) -> VARCHAR",
      doc = "Without Unicode spaces at either end. Tabs and line breaks stay.")
  @SqlFunction(value = "ltrim(text VARCHAR) -> VARCHAR", doc = "Without spaces at the start.")
  @SqlFunction(value = "rtrim(text VARCHAR) -> VARCHAR", doc = "Without spaces at the end.")
  @SqlFunction(
      value = "trim btrim(text VARCHAR, characters VARCHAR) -> VARCHAR",
      doc = "Without any of the characters at either end.")
  @SqlFunction(
      value = "ltrim(text VARCHAR, characters VARCHAR) -> VARCHAR",
      doc = "Without any of the characters at the start.")
  @SqlFunction(
      value = "rtrim(text VARCHAR, characters VARCHAR) -> VARCHAR",
      doc = "Without any of the characters at the end.")
  public static Expression trim(String name, List<Expression> arguments) {
    Expression characters = arguments.size() > 1 ? arguments.get(1) : SPACES;
    String method =
        name.equals("trim") ? "trimBoth" : name.equals("ltrim") ? "trimStart" : "trimEnd";
    return Invocations.call(
        name, Substrings.class, method, DataType.VARCHAR, arguments.get(0), characters);
  }

  public static Text trimBoth(Text text, Characters characters, @Scratch Text piece) {
    return trimEnd(trimStart(text, characters, piece), characters, piece);
  }

  public static Text trimStart(Text text, Characters characters, @Scratch Text piece) {
    byte[] bytes = text.bytes();
    int from = text.start();
    while (from < text.end() && characters.hasOneAt(bytes, from)) {
      from += Utf8.width(bytes[from]);
    }
    return piece.view(bytes, from, text.end());
  }

  public static Text trimEnd(Text text, Characters characters, @Scratch Text piece) {
    byte[] bytes = text.bytes();
    int to = text.end();
    while (to > text.start() && characters.hasOneAt(bytes, Utf8.previous(bytes, to))) {
      to = Utf8.previous(bytes, to);
    }
    return piece.view(bytes, text.start(), to);
  }

  /** The characters of a text, as a set of code points. */
  public record Characters(BitSet codePoints) {
    public static Characters of(Text text) {
      BitSet codePoints = new BitSet();
      text.toString().codePoints().forEach(codePoints::set);
      return new Characters(codePoints);
    }

    boolean hasOneAt(byte[] bytes, int at) {
      return codePoints.get(Utf8.codePoint(bytes, at));
    }
  }

  /** How many characters come before the first one with the code point, or -1. */
  static int indexOf(Text text, int codePoint) {
    byte[] bytes = text.bytes();
    int index = 0;
    for (int at = text.start(); at < text.end(); at += Utf8.width(bytes[at]), index++) {
      if (Utf8.codePoint(bytes, at) == codePoint) {
        return index;
      }
    }
    return -1;
  }
}
