package dev.paceline.plan.internal.function.pattern;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.runtime.Text;

/**
 * A search by RE2/J through one text, in byte offsets. It goes by way of a String, because RE2/J
 * 1.8 gives wrong matches near the end of UTF-8 input.
 */
final class LibrarySearch {
  private final Text text;
  private final String string;
  private final Matcher matcher;

  // One place by both counts, which follows the search so that converting stays linear.
  private int byteMark;
  private int charMark;

  LibrarySearch(Pattern pattern, Text text) {
    this.text = text;
    string = text.toString();
    matcher = pattern.matcher(string);
    byteMark = text.start();
  }

  /** As {@link RegexBacktracker#find}, from offsets that never go back. */
  boolean find(int from, int[] slots) {
    for (; byteMark < from; byteMark += Utf8.width(text.bytes()[byteMark])) {
      charMark = string.offsetByCodePoints(charMark, 1);
    }
    if (!matcher.find(charMark)) {
      return false;
    }
    for (int group = 0; group <= matcher.groupCount(); group++) {
      slots[2 * group] = byteOffset(matcher.start(group));
      slots[2 * group + 1] = byteOffset(matcher.end(group));
    }
    return true;
  }

  private int byteOffset(int index) {
    return index < 0 ? -1 : Utf8.skip(text, byteMark, string.codePointCount(charMark, index));
  }
}
