package dev.paceline.formats.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.typed.Conversions;
import dev.paceline.formats.internal.typed.IsoTimes;
import dev.paceline.formats.internal.typed.JsonText;
import dev.paceline.formats.internal.typed.Values;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What all the values of one member show its type to be, and how each is then read. */
final class JsonColumn {
  private enum Kind {
    BOOLEAN,
    NUMBER,
    DATE,
    TIMESTAMP,
    TIME,
    TEXT,
    NESTED
  }

  /** As in CSV, plain fractions of up to so many places are exact. */
  private static final int MAX_EXACT_PLACES = 4;

  /** A double holds every whole number of so many digits. */
  private static final int DIGITS_OF_DOUBLE = 15;

  private final String name;
  private final int index;
  private final boolean allText;

  /** The line on which each kind was first seen. */
  private final Map<Kind, Integer> kinds = new EnumMap<>(Kind.class);

  private int wholeDigits;
  private int places;
  private boolean beyondLong;
  private boolean floating;
  private boolean longWholeNumber;
  private boolean nanoseconds;
  private long lastRecord = -1;
  private int repeatedOnLine;

  JsonColumn(String name, int index, boolean allText) {
    this.name = name;
    this.index = index;
    this.allText = allText;
  }

  String name() {
    return name;
  }

  int index() {
    return index;
  }

  void note(JsonParser value, long record) throws IOException {
    if (record == lastRecord && repeatedOnLine == 0) {
      repeatedOnLine = value.currentTokenLocation().getLineNr();
    }
    lastRecord = record;
    JsonToken token = value.currentToken();
    if (token == JsonToken.VALUE_NULL) {
      return;
    }
    Kind kind =
        token.isStructStart()
            ? Kind.NESTED
            : token.isBoolean()
                ? Kind.BOOLEAN
                : token.isNumeric() ? noteNumber(value) : kindOfText(value);
    if (!kinds.containsKey(kind)) {
      kinds.put(kind, value.currentTokenLocation().getLineNr());
    }
    value.skipChildren();
  }

  private Kind noteNumber(JsonParser value) throws IOException {
    char[] text = value.getTextCharacters();
    int from = value.getTextOffset();
    int end = from + value.getTextLength();
    from += text[from] == '-' ? 1 : 0;
    int point = end;
    for (int at = from; at < end; at++) {
      point = text[at] == '.' ? at : point;
      floating |= text[at] > '9';
    }
    wholeDigits = Math.max(wholeDigits, point - from);
    places = Math.max(places, end - point - 1);
    if (value.currentToken() == JsonToken.VALUE_NUMBER_INT && end - from > DIGITS_OF_DOUBLE) {
      longWholeNumber = true;
      beyondLong |= value.getNumberType() == JsonParser.NumberType.BIG_INTEGER;
    }
    return Kind.NUMBER;
  }

  private Kind kindOfText(JsonParser value) throws IOException {
    Object time = allText || kinds.containsKey(Kind.TEXT) ? null : IsoTimes.parse(value.getText());
    if (time instanceof LocalDateTime timestamp) {
      nanoseconds |= timestamp.toLocalTime().toNanoOfDay() % 1000 != 0;
      return Kind.TIMESTAMP;
    }
    if (time instanceof LocalTime clock) {
      nanoseconds |= clock.toNanoOfDay() % 1000 != 0;
      return Kind.TIME;
    }
    return time == null ? Kind.TEXT : Kind.DATE;
  }

  DataType type() {
    if (kinds.isEmpty()) {
      return DataType.NULL;
    }
    if (allText || kinds.size() > 1) {
      return !allText && kinds.keySet().equals(Set.of(Kind.DATE, Kind.TIMESTAMP))
          ? DataType.TIMESTAMP
          : DataType.VARCHAR;
    }
    return switch (kinds.keySet().iterator().next()) {
      case BOOLEAN -> DataType.BOOLEAN;
      case NUMBER -> numericType();
      case DATE -> DataType.DATE;
      case TIMESTAMP -> DataType.TIMESTAMP;
      case TIME -> DataType.TIME;
      case TEXT, NESTED -> DataType.VARCHAR;
    };
  }

  private DataType numericType() {
    if (floating || places > MAX_EXACT_PLACES) {
      return DataType.DOUBLE;
    }
    if (places == 0 && !beyondLong) {
      return DataType.BIGINT;
    }
    int digits = wholeDigits + places;
    return digits > DataType.MAX_PRECISION
        ? DataType.VARCHAR
        : DataType.decimal(
            digits <= DataType.MAX_LONG_PRECISION
                ? DataType.MAX_LONG_PRECISION
                : DataType.MAX_PRECISION,
            places);
  }

  /** Beside nested values, text keeps its quotes, so that the whole column is JSON. */
  @Nullable Object read(JsonParser value, DataType type) throws IOException {
    if (value.currentToken() == JsonToken.VALUE_NULL) {
      return null;
    }
    return switch (type.kind()) {
      case BOOLEAN -> value.getBooleanValue();
      case BIGINT -> value.getLongValue();
      case DECIMAL -> value.getDecimalValue();
      case DOUBLE -> value.getDoubleValue();
      case DATE, TIME, TIMESTAMP -> Conversions.value(value.getText(), type);
      default -> kinds.containsKey(Kind.NESTED) ? JsonText.copy(value) : value.getText();
    };
  }

  Stream<String> warnings() {
    List<String> warnings = new ArrayList<>();
    boolean unlike = Stream.of(Kind.BOOLEAN, Kind.NUMBER).anyMatch(kinds::containsKey);
    if (!allText && kinds.size() > 1 && unlike) {
      warnings.add(
          "column \"%s\" is read as text, since its values are of several kinds: %s. Use TRY_CAST to get at those of one."
              .formatted(
                  name,
                  kinds.entrySet().stream()
                      .map(
                          kind ->
                              kind.getKey().name().toLowerCase(Locale.ROOT)
                                  + " from line "
                                  + kind.getValue())
                      .collect(Collectors.joining(", "))));
    }
    if (longWholeNumber && type().isFloating()) {
      warnings.add(
          "long numbers in \"%s\" were rounded to the 17 digits of a DOUBLE. Set all_varchar => true to keep them."
              .formatted(name));
    }
    if (nanoseconds && !type().equals(DataType.VARCHAR)) {
      warnings.add(Values.nanosecondWarning(List.of(name)));
    }
    if (repeatedOnLine > 0) {
      warnings.add(
          "the record on line %d has \"%s\" more than once. In such records the last value counts."
              .formatted(repeatedOnLine, name));
    }
    return warnings.stream();
  }
}
