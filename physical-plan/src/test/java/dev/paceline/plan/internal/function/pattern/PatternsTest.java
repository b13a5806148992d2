package dev.paceline.plan.internal.function.pattern;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.plan.internal.testing.RandomData;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The byte-level searches against RE2/J and String, on random patterns over a small alphabet. */
class PatternsTest {
  private static final List<String> LETTERS =
      List.of("a", "a", "b", "B", " ", "1", "é", "😀", "\n");
  private static final List<String> ATOMS =
      List.of(
          "a",
          "a",
          "b",
          ".",
          "é",
          "[ab]",
          "[^a]",
          "\\d",
          "\\w",
          "\\S",
          "\\pL",
          "[[:upper:]]",
          "\\x61",
          "[]a]",
          "\\.");

  private static String text(RandomData data, List<String> letters, int maxLength) {
    return Stream.generate(() -> data.oneOf(letters))
        .limit(data.below(maxLength))
        .collect(Collectors.joining());
  }

  /** A view between other bytes, as a row of a column is. */
  private static Text embedded(RandomData data, String text) {
    String before = text(data, LETTERS, 3);
    int start = before.getBytes(UTF_8).length;
    byte[] bytes = (before + text + text(data, LETTERS, 12)).getBytes(UTF_8);
    return new Text().view(bytes, start, start + text.getBytes(UTF_8).length);
  }

  private static String regex(RandomData data, int depth) {
    return switch (depth == 0 ? 0 : data.below(8)) {
      case 0 -> data.oneOf(ATOMS);
      case 1 ->
          data.oneOf(List.of("^", "$", "\\b", "\\B", ""))
              + regex(data, depth - 1)
              + data.oneOf(List.of("", "$"));
      case 2 -> regex(data, depth - 1) + "|" + regex(data, depth - 1);
      case 3, 4 ->
          data.oneOf(List.of("(", "(?:"))
              + regex(data, depth - 1)
              + ")"
              + data.oneOf(
                  List.of("", "*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,}", "{1,3}?"));
      default -> regex(data, depth - 1) + regex(data, depth - 1);
    };
  }

  @Property(tries = 3000, seed = "1")
  void regexFindsWhatTheLibraryFinds(@ForAll long seed) {
    RandomData data = new RandomData(seed);
    String source = data.oneOf(List.of("", "", "(?i)", "(?s)")) + regex(data, 1 + data.below(4));
    Regex regex = Regex.of(Text.of(source));
    Pattern library = Pattern.compile(source);
    for (int i = 0; i < 30; i++) {
      String string = text(data, LETTERS, 10);
      Text text = embedded(data, string);
      Matcher expected = library.matcher(string);
      boolean found = expected.find();
      assertThat(List.of(regex.isIn(text), regex.findFirst(text)))
          .as("%s in '%s'", source, string)
          .containsOnly(found);
      for (int group = 0; found && group <= library.groupCount(); group++) {
        int start = regex.start(group);
        assertThat(
                start < 0 ? null : new String(text.bytes(), start, regex.end(group) - start, UTF_8))
            .as("group %d of %s in '%s'", group, source, string)
            .isEqualTo(expected.group(group));
      }
    }
  }

  @Test
  void regexSurvivesExponentialPatternsAndTooManyStates() {
    Regex nested = Regex.of(Text.of("^(a+)+$"));
    Regex manyStates = Regex.of(Text.of("a[ab]{14}$"));
    RandomData data = new RandomData(1);
    for (int i = 0; i < 12; i++) {
      assertThat(nested.findFirst(Text.of("a".repeat(5000) + "!"))).isFalse();
      String text = text(data, List.of("a", "b"), 5000) + "b".repeat(15 * (i % 2));
      assertThat(manyStates.isIn(Text.of(text))).isEqualTo(text.charAt(text.length() - 15) == 'a');
    }
  }

  @Property(tries = 3000, seed = "2")
  void likeAgreesWithARegularExpression(@ForAll long seed) {
    RandomData data = new RandomData(seed);
    String pattern =
        text(
            data, data.oneOf(List.of(List.of("a", "b", "%", "é"), List.of("a", "_", "%", "é"))), 7);
    String text = text(data, List.of("a", "a", "b", "é"), data.oneOf(List.of(5, 30)));
    assertThat(LikePattern.like(embedded(data, text), LikePattern.of(Text.of(pattern))))
        .as("'%s' LIKE '%s'", text, pattern)
        .isEqualTo(Pattern.matches(pattern.replace("%", ".*").replace('_', '.'), text));
  }

  @Property(tries = 2000, seed = "3")
  void needleFindsTheFirstOccurrence(@ForAll long seed) {
    RandomData data = new RandomData(seed);
    List<String> letters = List.of("a", "a", "a", "`");
    String haystack = text(data, letters, 60);
    String needle = text(data, letters, 14);
    Text text = embedded(data, haystack);
    int found = Needle.of(Text.of(needle)).find(text.bytes(), text.start(), text.end());
    assertThat(found == Needle.ABSENT ? -1 : found - text.start())
        .isEqualTo(haystack.indexOf(needle));
  }
}
