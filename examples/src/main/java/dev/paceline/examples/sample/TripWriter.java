package dev.paceline.examples.sample;

import java.io.IOException;
import java.io.Writer;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Invents a year of trips, in order of start time.
 *
 * <p>The values are as uneven as real ones: there are rush hours, quiet weekends, favourite
 * stations and a few very long rides. A bike mostly starts where its last trip ended.
 */
final class TripWriter {
  private static final String HEADER =
      "Trip ID,Duration,Start Date,Start Station,Start Terminal,End Date,End Station,End Terminal,"
          + "Bike #,Subscription Type,Zip Code\r\n";
  private static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 1);
  private static final int DAYS = FIRST_DAY.lengthOfYear();
  private static final int MINUTES_A_DAY = 24 * 60;
  private static final int LONGEST_TRIP_DAYS = 7;
  private static final int TRIPS_A_BIKE = 500;

  private final List<Station> stations;
  private final Map<String, List<Station>> stationsByTown;
  private final int trips;
  private final Random random;
  private final Station[] bikePlaces;
  private final List<String> dayTexts =
      IntStream.rangeClosed(0, DAYS + LONGEST_TRIP_DAYS)
          .mapToObj(day -> SampleData.monthFirst(FIRST_DAY.plusDays(day)))
          .toList();
  private final StringBuilder line = new StringBuilder();
  private long tripId = 1_000;

  TripWriter(List<Station> stations, int trips, Random random) {
    this.stations = stations;
    this.stationsByTown = stations.stream().collect(Collectors.groupingBy(Station::town));
    this.trips = trips;
    this.random = random;
    this.bikePlaces = new Station[Math.max(120, trips / TRIPS_A_BIKE)];
    Arrays.setAll(bikePlaces, bike -> favourite(stations));
  }

  void writeTo(Writer out) throws IOException {
    out.write(HEADER);
    long yearDemand = IntStream.range(0, DAYS).map(TripWriter::demand).sum();
    long demandSoFar = 0;
    int written = 0;
    for (int day = 0; day < DAYS; day++) {
      demandSoFar += demand(day);
      int[] minutes = new int[(int) (trips * demandSoFar / yearDemand) - written];
      Arrays.setAll(minutes, trip -> minuteOfDay());
      Arrays.sort(minutes);
      for (int minute : minutes) {
        inventTrip(day * MINUTES_A_DAY + minute, isWeekend(day));
        out.append(line);
      }
      written += minutes.length;
    }
  }

  /** How busy a day is beside the others: most in summer, and half as much at weekends. */
  private static int demand(int day) {
    int season = 200 + Math.min(day, DAYS - day);
    return isWeekend(day) ? season / 2 : season;
  }

  private static boolean isWeekend(int day) {
    DayOfWeek weekday = FIRST_DAY.plusDays(day).getDayOfWeek();
    return weekday == DayOfWeek.SATURDAY || weekday == DayOfWeek.SUNDAY;
  }

  private int minuteOfDay() {
    double hour =
        switch (random.nextInt(3)) {
          case 0 -> 8.5 + random.nextGaussian();
          case 1 -> 17.5 + 1.3 * random.nextGaussian();
          default -> 14 + 4.5 * random.nextGaussian();
        };
    return Math.floorMod((int) (hour * 60), MINUTES_A_DAY);
  }

  private void inventTrip(int startMinute, boolean weekend) {
    tripId += random.nextInt(4) == 0 ? 2 : 1;
    boolean subscriber = random.nextInt(100) < (weekend ? 50 : 87);
    int seconds = duration(subscriber);
    int bike = random.nextInt(bikePlaces.length);
    boolean movedByVan = random.nextInt(8) == 0;
    Station start = movedByVan ? favourite(stations) : bikePlaces[bike];
    boolean leavesTown = random.nextInt(100) == 0;
    Station end =
        favourite(leavesTown ? stations : stationsByTown.getOrDefault(start.town(), stations));
    bikePlaces[bike] = end;

    line.setLength(0);
    line.append(tripId).append(',').append(seconds).append(',');
    appendStop(startMinute, start);
    appendStop(startMinute + (random.nextInt(60) + seconds) / 60, end);
    line.append(bike + 1).append(subscriber ? ",Subscriber," : ",Customer,");
    appendZipCode(subscriber);
    line.append("\r\n");
  }

  /** Log-normal, with customers riding longer and far less predictably. */
  private int duration(boolean subscriber) {
    double spread = random.nextGaussian();
    double seconds = StrictMath.exp(subscriber ? 6.1 + 0.55 * spread : 7.1 + 1.2 * spread);
    return (int) Math.min(60 + seconds, LONGEST_TRIP_DAYS * MINUTES_A_DAY * 60);
  }

  /** Picks a station, the earlier in the list the likelier. */
  private Station favourite(List<Station> choices) {
    double draw = random.nextDouble();
    return choices.get((int) (choices.size() * draw * (0.4 + 0.6 * draw)));
  }

  private void appendStop(int minuteOfYear, Station station) {
    int minute = minuteOfYear % 60;
    line.append(dayTexts.get(minuteOfYear / MINUTES_A_DAY)).append(' ');
    line.append(minuteOfYear % MINUTES_A_DAY / 60).append(':');
    line.append(minute / 10).append(minute % 10).append(',');
    line.append(station.name()).append(',').append(station.id()).append(',');
  }

  /** Subscribers live nearby; customers come from anywhere and type what they like. */
  private void appendZipCode(boolean subscriber) {
    if (subscriber) {
      line.append(96_900 + random.nextInt(1 + random.nextInt(100)));
      if (random.nextInt(400) == 0) {
        line.append('-').append(1_000 + random.nextInt(9_000));
      }
      return;
    }
    int kind = random.nextInt(10);
    if (kind == 0) {
      line.append("nil");
    } else if (kind > 1) {
      line.append(random.nextInt(10)).append(1_000 + random.nextInt(9_000));
    }
  }
}
