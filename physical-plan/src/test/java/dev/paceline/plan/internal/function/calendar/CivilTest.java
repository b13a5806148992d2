package dev.paceline.plan.internal.function.calendar;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.runtime.Numerics;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CivilTest {
  @Test
  void agreesWithJavaTime() {
    long first = Numerics.min(DataType.DATE);
    long last = Numerics.max(DataType.DATE);
    LongStream days =
        LongStream.concat(
            LongStream.range(-30_000, 50_000),
            LongStream.concat(
                LongStream.of(first, last), new Random(1).longs(20_000, first, last)));
    assertThat(
            days.filter(day -> !Arrays.equals(ours(day), theirs(LocalDate.ofEpochDay(day))))
                .limit(3))
        .isEmpty();
  }

  private static long[] ours(long day) {
    return new long[] {
      Civil.year(day),
      Civil.month(day),
      Civil.day(day),
      Civil.dayOfYear(day),
      Civil.isoDayOfWeek(day),
      Civil.dayOfWeek(day),
      Civil.isoWeek(day),
      Civil.isoYear(day),
      Civil.monthLength(Civil.year(day), Civil.month(day)),
      Civil.days(Civil.year(day), Civil.month(day), Civil.day(day)),
      Civil.dateOf(Civil.midnight(day)),
      Civil.dateOf(Civil.midnight(day + 1) - 1)
    };
  }

  private static long[] theirs(LocalDate date) {
    return new long[] {
      date.getYear(),
      date.getMonthValue(),
      date.getDayOfMonth(),
      date.getDayOfYear(),
      date.getDayOfWeek().getValue(),
      date.getDayOfWeek().getValue() % 7,
      date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR),
      date.get(IsoFields.WEEK_BASED_YEAR),
      date.lengthOfMonth(),
      date.toEpochDay(),
      date.toEpochDay(),
      date.toEpochDay()
    };
  }
}
