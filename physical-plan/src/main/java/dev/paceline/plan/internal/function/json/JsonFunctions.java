package dev.paceline.plan.internal.function.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.paceline.formats.internal.typed.JsonText;
import dev.paceline.formats.internal.typed.Values;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.runtime.Text;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions of JSON text. A path that leads nowhere gives null. */
public final class JsonFunctions {
  /** What a function makes of a value, which it must leave on its last token. */
  @FunctionalInterface
  private interface View<T> {
    @Nullable T of(JsonParser value) throws IOException;
  }

  private JsonFunctions() {}

  @SqlFunction(
      value = "json_extract json_extract_path(json VARCHAR, path VARCHAR) -> VARCHAR",
      doc =
          "The JSON at a path such as `$.a[0]`, `$.a[-1]`, `/a/0` or `a`; also `json -> path`. With `[*]` or `.*`, a JSON array of all matches.")
  public static @Nullable String extract(Text json, JsonPath path) {
    return path.hasWildcard()
        ? "[" + String.join(",", all(json, path, JsonText::copy)) + "]"
        : first(json, path, JsonText::copy);
  }

  @SqlFunction(
      value = "json_extract json_extract_path(json VARCHAR, index BIGINT) -> VARCHAR",
      doc = "An array's element, counted from 0, or from the end if negative.")
  public static @Nullable String extractAt(Text json, long index) {
    return extract(json, element(index));
  }

  @SqlFunction(
      value = "json_extract_string json_extract_path_text(json VARCHAR, path VARCHAR) -> VARCHAR",
      doc =
          "As `json_extract`, but a string loses its quotes and JSON's null is NULL; also `json ->> path`.")
  public static @Nullable String extractString(Text json, JsonPath path) {
    return path.hasWildcard() ? extract(json, path) : first(json, path, JsonFunctions::unquoted);
  }

  @SqlFunction(
      value = "json_extract_string json_extract_path_text(json VARCHAR, index BIGINT) -> VARCHAR",
      doc = "An array's element as in `json_extract`, but a string loses its quotes.")
  public static @Nullable String extractStringAt(Text json, long index) {
    return extractString(json, element(index));
  }

  @SqlFunction(
      value = "json_exists(json VARCHAR, path VARCHAR) -> BOOLEAN",
      doc = "Whether the path leads to a value, if only to null.")
  public static boolean exists(Text json, JsonPath path) {
    return !all(json, path, JsonParser::skipChildren).isEmpty();
  }

  @SqlFunction(
      value = "json_type(json VARCHAR, path VARCHAR = '$') -> VARCHAR",
      doc =
          "`OBJECT`, `ARRAY`, `VARCHAR`, `BOOLEAN`, `NULL`, `UBIGINT`, `BIGINT` for a negative whole number, or `DOUBLE` for a fraction or one beyond 64 bits.")
  public static @Nullable String type(Text json, JsonPath path) {
    return first(
        json,
        path,
        value -> {
          String type =
              switch (value.currentToken()) {
                case START_OBJECT -> "OBJECT";
                case START_ARRAY -> "ARRAY";
                case VALUE_STRING -> "VARCHAR";
                case VALUE_TRUE, VALUE_FALSE -> "BOOLEAN";
                case VALUE_NUMBER_INT -> wholeType(value.getBigIntegerValue());
                case VALUE_NUMBER_FLOAT -> "DOUBLE";
                default -> "NULL";
              };
          value.skipChildren();
          return type;
        });
  }

  @SqlFunction(
      value = "json_array_length(json VARCHAR, path VARCHAR = '$') -> BIGINT",
      doc = "The number of elements, or 0 for what is no array.")
  public static @Nullable Long arrayLength(Text json, JsonPath path) {
    return first(
        json,
        path,
        value -> {
          long count = 0;
          for (boolean array = value.isExpectedStartArrayToken();
              array && value.nextToken() != JsonToken.END_ARRAY;
              count++) {
            value.skipChildren();
          }
          value.skipChildren();
          return count;
        });
  }

  @SqlFunction(
      value = "json_keys(json VARCHAR, path VARCHAR = '$') -> VARCHAR",
      doc = "An object's keys, as a JSON array.")
  public static @Nullable String keys(Text json, JsonPath path) {
    return first(
        json,
        path,
        value -> {
          List<String> keys = new ArrayList<>();
          for (boolean object = value.isExpectedStartObjectToken();
              object && value.nextToken() != JsonToken.END_OBJECT; ) {
            keys.add(value.currentName());
            value.nextToken();
            value.skipChildren();
          }
          value.skipChildren();
          return Values.text(keys);
        });
  }

  @SqlFunction(
      value = "json_valid(text VARCHAR) -> BOOLEAN",
      doc = "Whether the other functions would take the text.")
  public static boolean isValid(Text text) {
    try {
      JsonPath.of(new Text()).select(text, JsonParser::skipChildren);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static String wholeType(BigInteger number) {
    if (number.signum() < 0) {
      return number.bitLength() < Long.SIZE ? "BIGINT" : "DOUBLE";
    }
    return number.bitLength() <= Long.SIZE ? "UBIGINT" : "DOUBLE";
  }

  private static @Nullable String unquoted(JsonParser value) throws IOException {
    JsonToken token = value.currentToken();
    return token == JsonToken.VALUE_NULL
        ? null
        : token.isStructStart() ? JsonText.copy(value) : value.getText();
  }

  private static JsonPath element(long index) {
    return JsonPath.of(Text.of("$[" + Math.max(-999_999_999, Math.min(999_999_999, index)) + "]"));
  }

  private static <T> @Nullable T first(Text json, JsonPath path, View<T> view) {
    if (path.hasWildcard()) {
      throw Failures.invalid("Only json_extract and json_exists take a path with a wildcard.");
    }
    List<@Nullable T> found = all(json, path, view);
    return found.isEmpty() ? null : found.get(0);
  }

  private static <T> List<@Nullable T> all(Text json, JsonPath path, View<T> view) {
    List<@Nullable T> found = new ArrayList<>(1);
    try {
      path.select(json, value -> found.add(view.of(value)));
    } catch (IOException e) {
      throw Failures.invalid(
          "%s is not valid JSON, or nests more than 200 deep. Leave such values out with json_valid()."
              .formatted(Failures.quote(json)));
    }
    return found;
  }
}
