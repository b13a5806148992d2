package dev.paceline.jdbc.internal.wire;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.util.function.Function;

/** The classes of parameter. A value travels as its tag's name and its own text, which is exact. */
enum ValueTag {
  BOOLEAN(Boolean.class, Boolean::valueOf),
  BYTE(Byte.class, Byte::valueOf),
  SHORT(Short.class, Short::valueOf),
  INTEGER(Integer.class, Integer::valueOf),
  LONG(Long.class, Long::valueOf),
  DECIMAL(BigDecimal.class, BigDecimal::new),
  FLOAT(Float.class, Float::valueOf),
  DOUBLE(Double.class, Double::valueOf),
  TEXT(String.class, text -> text),
  DATE(LocalDate.class, LocalDate::parse),
  TIME(LocalTime.class, LocalTime::parse),
  TIMESTAMP(LocalDateTime.class, LocalDateTime::parse),
  MONTHS(Period.class, Period::parse),
  DURATION(Duration.class, Duration::parse);

  /** Parsing a decimal takes time that grows with the square of its length. */
  private static final int MAX_NUMBER_LENGTH = 2000;

  private final Class<?> type;

  @SuppressWarnings("ImmutableEnumChecker") // The parsers hold no state.
  private final Function<String, Object> parser;

  ValueTag(Class<?> type, Function<String, Object> parser) {
    this.type = type;
    this.parser = parser;
  }

  static ValueTag of(Object value) {
    for (ValueTag tag : values()) {
      if (tag.type.isInstance(value)) {
        return tag;
      }
    }
    throw new IllegalArgumentException("Not a parameter's class: " + value.getClass());
  }

  Object parse(String text) {
    if (this != TEXT && text.length() > MAX_NUMBER_LENGTH) {
      throw new IllegalArgumentException("A parameter is too long for its type");
    }
    return parser.apply(text);
  }
}
