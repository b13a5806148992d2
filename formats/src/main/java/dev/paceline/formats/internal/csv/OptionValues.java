package dev.paceline.formats.internal.csv;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.typed.FormatOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A CSV table's options as the text that was given, under whichever of their names. */
final class OptionValues {
  private static final Pattern LIST_ITEM = Pattern.compile("(?:\"[^\"]*+\"|\\([^)]*+\\)|[^,])*+");

  private final Map<ReadOption, String> values = new EnumMap<>(ReadOption.class);

  OptionValues(Map<String, String> byName) {
    byName.forEach(
        (name, value) -> {
          ReadOption option = ReadOption.named(name);
          if (values.put(option, value) != null) {
            throw new QueryException(
                ErrorCode.INVALID_ARGUMENT,
                "The option " + option.optionName() + " is given twice.");
          }
        });
  }

  @Nullable String text(ReadOption option) {
    return values.get(option);
  }

  @Nullable Boolean flag(ReadOption option) {
    return values.containsKey(option)
        ? FormatOptions.flag(alone(option), option.optionName(), false)
        : null;
  }

  boolean flag(ReadOption option, boolean otherwise) {
    return requireNonNullElse(flag(option), otherwise);
  }

  @Nullable Integer number(ReadOption option, int max) {
    String value = values.get(option);
    if (value != null && !(value.matches("\\d{1,9}") && Integer.parseInt(value) <= max)) {
      throw invalid(option, "a whole number from 0 to " + max);
    }
    return value == null ? null : Integer.valueOf(value);
  }

  /** One ASCII character, or {@link Dialect#NONE} for empty text. */
  @Nullable Integer character(ReadOption option) {
    String value = values.get(option);
    if (value != null && !value.matches("\\p{Punct}?")) {
      throw invalid(option, "one ASCII punctuation mark, or '' for none");
    }
    return value == null ? null : Integer.valueOf(value.isEmpty() ? Dialect.NONE : value.charAt(0));
  }

  /** The value in lower case, which must be one of the choices. */
  @Nullable String choice(ReadOption option, String... choices) {
    return values.containsKey(option)
        ? FormatOptions.choice(alone(option), option.optionName(), choices)
        : null;
  }

  private Map<String, String> alone(ReadOption option) {
    return Map.of(option.optionName(), values.getOrDefault(option, ""));
  }

  <E extends Enum<E>> @Nullable E choice(ReadOption option, Class<E> choices) {
    String[] names =
        Arrays.stream(choices.getEnumConstants())
            .map(choice -> choice.name().toLowerCase(Locale.ROOT))
            .toArray(String[]::new);
    String chosen = choice(option, names);
    return chosen == null ? null : Enum.valueOf(choices, chosen.toUpperCase(Locale.ROOT));
  }

  /** The items between commas that are outside double quotes and parentheses. */
  List<String> items(ReadOption option) {
    String value = values.getOrDefault(option, "");
    List<String> items = new ArrayList<>();
    Matcher item = LIST_ITEM.matcher(value);
    for (int at = 0; at < value.length() && item.find(at); at = item.end() + 1) {
      items.add(item.group().strip());
    }
    return items;
  }

  static String unquote(String item) {
    return item.length() >= 2 && item.startsWith("\"") && item.endsWith("\"")
        ? item.substring(1, item.length() - 1).replace("\"\"", "\"")
        : item;
  }

  QueryException invalid(ReadOption option, String expected) {
    return FormatOptions.invalid(option.optionName(), values.getOrDefault(option, ""), expected);
  }
}
