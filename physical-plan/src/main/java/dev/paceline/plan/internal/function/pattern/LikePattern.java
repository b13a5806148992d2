package dev.paceline.plan.internal.function.pattern;

import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * A LIKE pattern, cut at each {@code %} into segments. The outer ones are tied to the ends of the
 * text, and each of the others takes the first place where it fits, so nothing is tried twice.
 */
public final class LikePattern {
  /** Stands for {@code _} in a segment, as UTF-8 has no such byte. */
  private static final byte ANY_CHARACTER = (byte) 0xFF;

  private final byte[][] segments;
  private final Needle[] needles;
  private final boolean hasWildCharacters;

  private LikePattern(List<byte[]> segments, boolean hasWildCharacters) {
    this.segments = segments.toArray(byte[][]::new);
    this.needles = segments.stream().map(Needle::new).toArray(Needle[]::new);
    this.hasWildCharacters = hasWildCharacters;
  }

  /** Prepares a pattern that {@link #withBackslashes} gave. */
  public static LikePattern of(Text pattern) {
    List<byte[]> segments = new ArrayList<>();
    ByteArrayOutputStream segment = new ByteArrayOutputStream();
    boolean wild = false;
    byte[] bytes = pattern.bytes();
    for (int at = pattern.start(); at < pattern.end(); at++) {
      switch (bytes[at]) {
        case '%' -> {
          segments.add(segment.toByteArray());
          segment.reset();
        }
        case '_' -> {
          wild = true;
          segment.write(ANY_CHARACTER);
        }
        case '\\' -> segment.write(bytes[++at]);
        default -> segment.write(bytes[at]);
      }
    }
    segments.add(segment.toByteArray());
    return new LikePattern(segments, wild);
  }

  /** Respells a pattern, which has the given escape character or none, to escape by backslash. */
  public static Text withBackslashes(Text pattern, Text escape, @Scratch TextBuffer out) {
    if (Utf8.length(escape) > 1) {
      throw Failures.invalid("ESCAPE takes one character, not " + Failures.quote(escape) + ".");
    }
    int escapeCharacter = escape.size() == 0 ? -1 : Utf8.codePoint(escape.bytes(), escape.start());
    byte[] bytes = pattern.bytes();
    boolean escaped = false;
    out.clear();
    for (int at = pattern.start(); at < pattern.end(); at += Utf8.width(bytes[at])) {
      int character = Utf8.codePoint(bytes, at);
      if (!escaped && character == escapeCharacter) {
        escaped = true;
        continue;
      }
      if (escaped || character == '\\') {
        out.appendCodePoint('\\');
      }
      out.appendCodePoint(character);
      escaped = false;
    }
    if (escaped) {
      throw Failures.invalid(
          "The LIKE pattern " + Failures.quote(pattern) + " ends with its escape character.");
    }
    return out.text();
  }

  public static boolean like(Text text, LikePattern pattern) {
    return pattern.hasWildCharacters
        ? pattern.matchesWild(text.bytes(), text.start(), text.end())
        : pattern.matchesPlain(text.bytes(), text.start(), text.end());
  }

  private boolean matchesPlain(byte[] bytes, int start, int end) {
    int last = needles.length - 1;
    Needle prefix = needles[0];
    int at = start + prefix.size();
    if (last == 0) {
      return at == end && prefix.isAt(bytes, start);
    }
    int limit = end - needles[last].size();
    if (at > limit
        || (at > start && !prefix.isAt(bytes, start))
        || (limit < end && !needles[last].isAt(bytes, limit))) {
      return false;
    }
    for (int i = 1; i < last; i++) {
      at = needles[i].find(bytes, at, limit);
      if (at == Needle.ABSENT) {
        return false;
      }
      at += needles[i].size();
    }
    return true;
  }

  private boolean matchesWild(byte[] bytes, int start, int end) {
    int last = segments.length - 1;
    int at = endOfMatch(segments[0], bytes, start, end);
    if (last == 0 || at == Needle.ABSENT) {
      return at == end;
    }
    int limit = end;
    for (byte unit : segments[last]) {
      if (!Utf8.isContinuation(unit)) {
        if (limit == at) {
          return false;
        }
        limit = Utf8.previous(bytes, limit);
      }
    }
    if (endOfMatch(segments[last], bytes, limit, end) != end) {
      return false;
    }
    for (int i = 1; i < last; i++) {
      int from = at;
      while ((at = endOfMatch(segments[i], bytes, from, limit)) == Needle.ABSENT) {
        if (from == limit) {
          return false;
        }
        from += Utf8.width(bytes[from]);
      }
    }
    return true;
  }

  private static int endOfMatch(byte[] segment, byte[] bytes, int from, int limit) {
    int at = from;
    for (byte unit : segment) {
      if (at == limit || (unit != ANY_CHARACTER && unit != bytes[at])) {
        return Needle.ABSENT;
      }
      at += unit == ANY_CHARACTER ? Utf8.width(bytes[at]) : 1;
    }
    return at;
  }
}
