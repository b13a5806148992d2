package dev.paceline.jdbc.internal.values;

import dev.paceline.columnar.internal.ValueText;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Converts between zoneless dates and times and the old {@code java.sql} classes, which are
 * instants. Both sides show the same wall clock: in the given calendar's zone, or else the JVM's.
 */
@SuppressWarnings({"JavaUtilDate", "JavaLocalDateTimeGetNano"}) // JDBC prescribes such classes.
public final class WallClock {
  private static final int NANOS_PER_MILLI = 1_000_000;

  private WallClock() {}

  public static Date toDate(LocalDate date, @Nullable Calendar calendar) {
    return calendar == null ? Date.valueOf(date) : new Date(millis(date.atStartOfDay(), calendar));
  }

  public static Time toTime(LocalTime time, @Nullable Calendar calendar) {
    return new Time(millis(LocalDate.EPOCH.atTime(time), calendar));
  }

  public static Timestamp toTimestamp(LocalDateTime time, @Nullable Calendar calendar) {
    if (calendar != null) {
      Timestamp timestamp = new Timestamp(millis(time, calendar));
      timestamp.setNanos(time.getNano());
      return timestamp;
    }
    Timestamp timestamp = Timestamp.valueOf(time);
    return timestamp.toLocalDateTime().equals(time) ? timestamp : new Skipped(timestamp, time);
  }

  /** The LocalDate, LocalTime or LocalDateTime that one of the old classes shows. */
  public static Object toLocal(java.util.Date value, @Nullable Calendar calendar) {
    LocalDateTime time;
    if (calendar == null && value instanceof Timestamp timestamp) {
      time = timestamp.toLocalDateTime();
    } else {
      Calendar fields = gregorian(calendar);
      fields.setTime(value);
      int year = fields.get(Calendar.YEAR);
      time =
          LocalDateTime.of(
              fields.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year,
              fields.get(Calendar.MONTH) + 1,
              fields.get(Calendar.DAY_OF_MONTH),
              fields.get(Calendar.HOUR_OF_DAY),
              fields.get(Calendar.MINUTE),
              fields.get(Calendar.SECOND),
              value instanceof Timestamp timestamp
                  ? timestamp.getNanos()
                  : fields.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
    }
    return value instanceof Date
        ? time.toLocalDate()
        : value instanceof Time ? time.toLocalTime() : time;
  }

  private static long millis(LocalDateTime time, @Nullable Calendar calendar) {
    Calendar fields = gregorian(calendar);
    fields.clear();
    fields.set(
        time.getYear(),
        time.getMonthValue() - 1,
        time.getDayOfMonth(),
        time.getHour(),
        time.getMinute(),
        time.getSecond());
    return fields.getTimeInMillis() + time.getNano() / NANOS_PER_MILLI;
  }

  /** Takes only the zone, as the caller's calendar may count years in another way. */
  private static Calendar gregorian(@Nullable Calendar calendar) {
    return new GregorianCalendar(calendar == null ? TimeZone.getDefault() : calendar.getTimeZone());
  }

  /**
   * A time that the JVM's zone skipped, as when summer time began. No instant stands for it, so a
   * plain Timestamp would show an hour later.
   */
  private static final class Skipped extends Timestamp {
    private final LocalDateTime shown;
    private final long millis;

    Skipped(Timestamp nearest, LocalDateTime shown) {
      super(nearest.getTime());
      setNanos(shown.getNano());
      this.shown = shown;
      this.millis = nearest.getTime();
    }

    @Override
    public LocalDateTime toLocalDateTime() {
      return isUnchanged() ? shown : super.toLocalDateTime();
    }

    @Override
    public String toString() {
      return isUnchanged()
          ? ValueText.format(shown) + (shown.getNano() == 0 ? ".0" : "")
          : super.toString();
    }

    private boolean isUnchanged() {
      return getTime() == millis && getNanos() == shown.getNano();
    }
  }
}
