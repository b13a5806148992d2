package dev.paceline.plan.internal.function.text;

import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.text.Normalizer;

/** Functions that change letters. Case is mapped one character at a time, in no locale. */
public final class Letters {
  private static final int SHARP_S = 0xDF;
  private static final int CAPITAL_SHARP_S = 0x1E9E;

  private Letters() {}

  @SqlFunction(value = "lower lcase(text VARCHAR) -> VARCHAR", doc = "In lower case.")
  public static Text lower(Text text, @Scratch TextBuffer out) {
    return flipAscii(text, 'A', out) ? out.text(text.size()) : mapCase(text, false, out);
  }

  @SqlFunction(value = "upper ucase(text VARCHAR) -> VARCHAR", doc = "In upper case.")
  public static Text upper(Text text, @Scratch TextBuffer out) {
    return flipAscii(text, 'a', out) ? out.text(text.size()) : mapCase(text, true, out);
  }

  /** Flips the case of the 26 letters from the given one, and tells whether all was ASCII. */
  private static boolean flipAscii(Text text, char first, TextBuffer out) {
    byte[] flipped = out.clear().reserve(text.size());
    long seen = 0;
    for (int i = 0; i < text.size(); i += Long.BYTES) {
      long word = Utf8.wordBefore(text.bytes(), text.start() + i, text.end());
      // Each sum sets the top bit of the bytes that are at or above a bound.
      long fromFirst = word + Utf8.EACH_BYTE * (0x80 - first);
      long pastLast = word + Utf8.EACH_BYTE * (0x80 - first - 26);
      Utf8.setWord(flipped, i, word ^ ((fromFirst & ~pastLast & Utf8.HIGH_BITS) >>> 2));
      seen |= word;
    }
    return (seen & Utf8.HIGH_BITS) == 0;
  }

  private static Text mapCase(Text text, boolean upper, TextBuffer out) {
    byte[] bytes = text.bytes();
    out.clear();
    for (int at = text.start(); at < text.end(); at += Utf8.width(bytes[at])) {
      int character = Utf8.codePoint(bytes, at);
      out.appendCodePoint(upper ? capital(character) : Character.toLowerCase(character));
    }
    return out.text();
  }

  private static int capital(int character) {
    return character == SHARP_S ? CAPITAL_SHARP_S : Character.toUpperCase(character);
  }

  @SqlFunction(
      value = "initcap(text VARCHAR) -> VARCHAR",
      doc = "With the first letter of each word in upper case and the others in lower.")
  public static Text capitalize(Text text, @Scratch TextBuffer out) {
    byte[] bytes = text.bytes();
    boolean inWord = false;
    out.clear();
    for (int at = text.start(); at < text.end(); at += Utf8.width(bytes[at])) {
      int character = Utf8.codePoint(bytes, at);
      out.appendCodePoint(inWord ? Character.toLowerCase(character) : capital(character));
      inWord = Character.isLetterOrDigit(character);
    }
    return out.text();
  }

  @SqlFunction(value = "strip_accents unaccent(text VARCHAR) -> VARCHAR", doc = "Without accents.")
  public static String stripAccents(String text) {
    StringBuilder bare = new StringBuilder();
    Normalizer.normalize(text, Normalizer.Form.NFD)
        .codePoints()
        .filter(character -> Character.getType(character) != Character.NON_SPACING_MARK)
        .forEach(bare::appendCodePoint);
    return normalize(bare.toString());
  }

  @SqlFunction(
      value = "nfc_normalize(text VARCHAR) -> VARCHAR",
      doc = "In Unicode's composed normal form.")
  public static String normalize(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
