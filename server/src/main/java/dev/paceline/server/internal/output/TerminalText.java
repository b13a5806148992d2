package dev.paceline.server.internal.output;

import java.util.regex.Pattern;
import org.jline.utils.WCWidth;

/** Measures text in a terminal's cells, and keeps data from steering the terminal. */
public final class TerminalText {
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");
  private static final Pattern CONTROL_BUT_LINE_FEED = Pattern.compile("[\\p{Cc}&&[^\\n]]");

  /** The wide ones among the symbols before the emoji blocks, by Unicode's East Asian Width. */
  private static final String WIDE_SYMBOLS =
      "⌚⌛⏩⏪⏫⏬⏰⏳◽◾☔☕♈♉♊♋♌♍♎♏♐♑♒♓♿⚓⚡⚪⚫⚽⚾⛄⛅⛎⛔⛪⛲⛳⛵⛺⛽✅✊✋✨❌❎❓❔❕❗➕➖➗➰➿⬛⬜⭐⭕";

  private static final int FIRST_EMOJI = 0x1F300;
  private static final int LAST_EMOJI = 0x1FAFF;

  private TerminalText() {}

  /** Spells out control characters. */
  public static String oneLine(String text) {
    return spellOut(CONTROL, text);
  }

  /** Spells out control characters other than line feeds. */
  public static String lines(String text) {
    return spellOut(CONTROL_BUT_LINE_FEED, text);
  }

  /** The cells that the longest line takes. */
  static int width(String text) {
    return text.lines()
        .mapToInt(line -> line.codePoints().map(TerminalText::cells).sum())
        .max()
        .orElse(0);
  }

  static String cut(String text, int width) {
    if (width(text) <= width) {
      return text;
    }
    int end = 0;
    for (int used = 0; used + cells(text.codePointAt(end)) < width; ) {
      used += cells(text.codePointAt(end));
      end = text.offsetByCodePoints(end, 1);
    }
    return text.substring(0, end) + "…";
  }

  /** JLine's table is older than emoji. */
  private static int cells(int codePoint) {
    boolean emoji =
        (codePoint >= FIRST_EMOJI && codePoint <= LAST_EMOJI)
            || (codePoint >= WIDE_SYMBOLS.charAt(0) && WIDE_SYMBOLS.indexOf(codePoint) >= 0);
    return emoji ? 2 : Math.max(0, WCWidth.wcwidth(codePoint));
  }

  private static String spellOut(Pattern characters, String text) {
    return characters
        .matcher(text)
        .replaceAll(
            match ->
                switch (match.group()) {
                  case "\n" -> "\\\\n";
                  case "\r" -> "\\\\r";
                  case "\t" -> "\\\\t";
                  default -> "\\\\x%02x".formatted((int) match.group().charAt(0));
                });
  }
}
