package dev.paceline.jdbc.internal.values;

import static dev.paceline.jdbc.internal.values.Conversions.convert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.LongColumn;
import dev.paceline.error.QueryException;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("JavaUtilDate")
class ConversionsTest {
  private static final LocalDateTime SKIPPED_IN_NEW_YORK =
      LocalDateTime.parse("2024-03-10T02:30:00.123456");

  private final TimeZone original = TimeZone.getDefault();

  @AfterEach
  void restoreZone() {
    TimeZone.setDefault(original);
  }

  static Stream<Arguments> conversions() {
    return Stream.of(
        Arguments.of(7L, 7),
        Arguments.of(new BigDecimal("-1.9"), -1L),
        Arguments.of(" 12 ", (short) 12),
        Arguments.of(0.1, new BigDecimal("0.1")),
        Arguments.of(true, 1.0),
        Arguments.of("Yes", true),
        Arguments.of(new BigDecimal("1E-8"), "0.00000001"),
        Arguments.of("2024-02-29 10:00", LocalDate.of(2024, 2, 29)),
        Arguments.of(SKIPPED_IN_NEW_YORK, LocalTime.parse("02:30:00.123456")),
        Arguments.of(SKIPPED_IN_NEW_YORK, Instant.parse("2024-03-10T02:30:00.123456Z")),
        Arguments.of(LocalDate.of(2024, 1, 2), Timestamp.valueOf("2024-01-02 00:00:00")));
  }

  @ParameterizedTest
  @MethodSource("conversions")
  void converts(Object value, Object expected) {
    assertThat((Object) convert(value, expected.getClass())).isEqualTo(expected);
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        Arguments.of(1L << 31, Integer.class, "22003"),
        Arguments.of(Double.NaN, Long.class, "22003"),
        Arguments.of(1e300, Float.class, "22003"),
        Arguments.of("1e999999999", Long.class, "22003"),
        Arguments.of("seven", int.class, "22018"),
        Arguments.of(LocalDate.EPOCH, Long.class, "22018"),
        Arguments.of("2023-02-29", Date.class, "22007"),
        Arguments.of(5, Thread.class, "22018"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void refuses(Object value, Class<?> type, String state) {
    QueryException error = catchThrowableOfType(QueryException.class, () -> convert(value, type));

    assertThat(error.code().sqlState()).isEqualTo(state);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "America/New_York", "Pacific/Kiritimati", "America/Sao_Paulo"})
  void noZoneShiftsAWallClock(String zone) {
    TimeZone.setDefault(TimeZone.getTimeZone(zone));

    Timestamp timestamp = convert(SKIPPED_IN_NEW_YORK, Timestamp.class);
    assertThat(timestamp).hasToString("2024-03-10 02:30:00.123456");
    assertThat(ParameterValues.of(timestamp)).isEqualTo(SKIPPED_IN_NEW_YORK);
    for (String day : List.of("2018-11-04", "1500-03-01", "9999-12-31")) {
      Date date = convert(LocalDate.parse(day), Date.class);
      assertThat(date).hasToString(day);
      assertThat(ParameterValues.of(date)).isEqualTo(LocalDate.parse(day));
    }
    LocalTime time = LocalTime.parse("23:59:59.999");
    assertThat(ParameterValues.of(convert(time, Time.class))).isEqualTo(time);
  }

  @Test
  void aCalendarGivesTheZoneOfTheWallClock() {
    Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));

    Timestamp timestamp = WallClock.toTimestamp(SKIPPED_IN_NEW_YORK, tokyo);

    assertThat(timestamp.toInstant()).isEqualTo("2024-03-09T17:30:00.123456Z");
    assertThat(WallClock.toLocal(timestamp, tokyo)).isEqualTo(SKIPPED_IN_NEW_YORK);
  }

  @Property(tries = 300, seed = "5")
  void aDecimalBecomesTheNearestDouble(@ForAll long digits) {
    int scale = Math.floorMod(digits, 19);
    ColumnReader reader = new ColumnReader(DataType.decimal(38, scale), BigDecimal.class);
    reader.moveTo(new LongColumn(new long[] {digits}, 1, null));

    assertThat(reader.getDouble(0)).isEqualTo(Double.parseDouble(digits + "e-" + scale));
  }
}
