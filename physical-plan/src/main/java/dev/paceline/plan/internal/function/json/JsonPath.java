package dev.paceline.plan.internal.function.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.paceline.formats.internal.typed.JsonText;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.runtime.Text;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A path into a JSON value: {@code $.a[0]}, a JSON pointer such as {@code /a/0}, or a bare key. */
public final class JsonPath {
  /** Reads the value that a parser is at, and leaves the parser on its last token. */
  @FunctionalInterface
  interface Reader {
    void read(JsonParser value) throws IOException;
  }

  /** A step takes the member with its key, the element at its index, or with neither, all. */
  private record Step(
      @Nullable String key, @Nullable Integer index, boolean inObjects, boolean inArrays) {}

  private static final Pattern STEP =
      Pattern.compile(
          "\\.(?<any>\\*)|\\.\"(?<quoted>(?:[^\"\\\\]++|\\\\.)*+)\"|\\.(?<key>[^.\\[]++)|\\[(?:\\*|#?(?<index>-\\d{1,9}|\\d{1,9}))]");

  private final List<Step> steps = new ArrayList<>();

  private JsonPath() {}

  public static JsonPath of(Text text) {
    String path = text.toString();
    JsonPath parsed = new JsonPath();
    if (path.startsWith("/")) {
      for (String part : path.substring(1).split("/", -1)) {
        Integer index = part.matches("0|[1-9]\\d{0,8}") ? Integer.valueOf(part) : null;
        parsed.steps.add(
            new Step(part.replace("~1", "/").replace("~0", "~"), index, true, index != null));
      }
    } else if (path.startsWith("$")) {
      Matcher step = STEP.matcher(path);
      for (int at = 1; at < path.length(); at = step.end()) {
        if (!step.region(at, path.length()).lookingAt()) {
          throw Failures.invalid(
              "The JSON path %s makes no sense from character %d on. Write it as in '$.orders[0].\"unit price\"'."
                  .formatted(Failures.quote(text), at + 1));
        }
        parsed.steps.add(step(step));
      }
    } else if (!path.isEmpty()) {
      parsed.steps.add(new Step(path, null, true, false));
    }
    return parsed;
  }

  private static Step step(Matcher step) {
    String quoted = step.group("quoted");
    String index = step.group("index");
    boolean member = step.group().startsWith(".");
    return new Step(
        quoted != null ? quoted.replaceAll("\\\\(.)", "$1") : step.group("key"),
        index == null ? null : Integer.valueOf(index),
        member,
        !member);
  }

  boolean hasWildcard() {
    return steps.stream().anyMatch(step -> step.key == null && step.index == null);
  }

  /** Passes on each value that the path leads to, and checks all of the text on the way. */
  void select(Text json, Reader reader) throws IOException {
    try (JsonParser parser = JsonText.JSON.createParser(json.bytes(), json.start(), json.size())) {
      if (parser.nextToken() == null) {
        throw new EOFException();
      }
      select(parser, 0, reader);
      if (parser.nextToken() != null) {
        throw new IOException("More follows the value");
      }
    }
  }

  private void select(JsonParser parser, int depth, Reader reader) throws IOException {
    if (depth == steps.size()) {
      reader.read(parser);
      return;
    }
    Step step = steps.get(depth);
    if (step.inObjects && parser.isExpectedStartObjectToken()) {
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        follow(step.key == null || step.key.equals(key), parser, depth, reader);
      }
    } else if (!step.inArrays || !parser.isExpectedStartArrayToken()) {
      parser.skipChildren();
    } else if (step.index == null || step.index >= 0) {
      for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
        follow(step.index == null || step.index == index, parser, depth, reader);
      }
    } else {
      selectFromEnd(parser, -step.index, depth, reader);
    }
  }

  private void follow(boolean matches, JsonParser parser, int depth, Reader reader)
      throws IOException {
    if (matches) {
      select(parser, depth + 1, reader);
    } else {
      parser.skipChildren();
    }
  }

  private void selectFromEnd(JsonParser parser, int fromEnd, int depth, Reader reader)
      throws IOException {
    List<String> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      elements.add(JsonText.copy(parser));
    }
    if (fromEnd <= elements.size()) {
      try (JsonParser element =
          JsonText.JSON.createParser(elements.get(elements.size() - fromEnd))) {
        element.nextToken();
        select(element, depth + 1, reader);
      }
    }
  }
}
