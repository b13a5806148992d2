package dev.paceline.server.internal.jars;

import static dev.paceline.server.internal.jars.Programs.DRIVER_JAR;
import static dev.paceline.server.internal.jars.Programs.JAR;
import static dev.paceline.server.internal.jars.Programs.LAUNCHER;
import static dev.paceline.server.internal.jars.Programs.SAMPLE;
import static dev.paceline.server.internal.jars.Programs.THIS_JDK;
import static dev.paceline.server.internal.jars.Programs.java;
import static dev.paceline.server.internal.jars.Programs.launcher;
import static dev.paceline.server.internal.jars.Programs.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.server.internal.testing.Client;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One question through every door: the launcher, both drivers, and stock sqlline and Avatica. */
class SameAnswersIT {
  private static final Path BIKE_SHARE = Path.of("../../shared/data/bikeshare").toAbsolutePath();

  private static final String QUESTION =
      """
      SELECT "Start Station", count(*), CAST(floor(avg(Duration)) AS BIGINT), \
      max(CASE WHEN place = 1 THEN "Trip ID" END) \
      FROM (SELECT *, row_number() OVER \
      (PARTITION BY "Start Station" ORDER BY "Start Date", "Trip ID") AS place FROM trips) \
      GROUP BY 1 ORDER BY 1\
      """;

  /** A station's trips, their average duration and the first of them, as the data's notes give. */
  private static final List<String> COURSE_FIGURES =
      List.of(
          "Mountain View City Hall,1401,1663,4081",
          "California Ave Caltrain Station,626,5023,4375",
          "San Jose Civic Center,820,3028,4510",
          "Yerba Buena Center of the Arts (3rd @ Howard),5728,970,4355",
          "Commercial at Montgomery,5874,761,4086",
          "SJSU 4th at San Carlos,695,1966,4394",
          "2nd at South Park,9027,683,4069",
          "University and Emerson,907,6545,4116",
          "Embarcadero at Sansome,13555,1549,4388",
          "Townsend at 7th,9972,746,4315");

  @TempDir Path home;

  @Test
  void onTheSample() throws Exception {
    assertThat(answerThroughEveryDoor(THIS_JDK, SAMPLE)).isEqualTo(sampleModel());
  }

  @Test
  @Tag("slow")
  void onTheSampleWithJdk25() throws Exception {
    assertThat(answerThroughEveryDoor(Programs.jdk25(), SAMPLE)).isEqualTo(sampleModel());
  }

  @Test
  @Tag("slow")
  void onTheRealTrips() throws Exception {
    assumeTrue(Files.isDirectory(BIKE_SHARE), "The bike-share data is not at " + BIKE_SHARE);

    List<String> answer = answerThroughEveryDoor(THIS_JDK, BIKE_SHARE);

    assertThat(answer).containsAll(COURSE_FIGURES);
    assertThat(answer.stream().mapToInt(row -> Integer.parseInt(row.split(",", -1)[1])).sum())
        .isEqualTo(315_807);
  }

  private List<String> answerThroughEveryDoor(Path jdk, Path data) throws Exception {
    Programs.Outcome sql =
        run(launcher(jdk, LAUNCHER, "sql", "--format=csv", "--data=" + data, QUESTION), "");
    assertThat(sql.err().lines()).allMatch(line -> line.startsWith("Warning: "));
    List<String> answer = sql.out().lines().skip(1).toList();

    assertThat(printQuery(jdk, JAR, "jdbc:paceline:" + data)).isEqualTo(answer);
    Programs.Serving server = Programs.serve(jdk, data);
    try (server) {
      assertThat(printQuery(jdk, DRIVER_JAR, Client.OURS.url(server.port()))).isEqualTo(answer);
      assertThat(stockSqlline(Client.PROTOBUF.url(server.port()))).isEqualTo(answer);
      assertThat(stockSqlline(Client.JSON.url(server.port()))).isEqualTo(answer);
    }
    assertThat(server.process().exitValue()).isZero();
    assertThat(server.process().errorReader(UTF_8).lines())
        .allMatch(
            line -> line.matches("Avatica clients.*|Console: .*|.* outcome=ok .*|Stopping\\."));
    return answer;
  }

  private static List<String> printQuery(Path jdk, Path jar, String url) throws Exception {
    String classPath = jar + File.pathSeparator + "target/test-classes";
    Programs.Outcome outcome =
        run(java(jdk, classPath, PrintQuery.class.getName(), url, QUESTION), "");
    assertThat(outcome.err()).isEmpty();
    return outcome.out().lines().toList();
  }

  private List<String> stockSqlline(String url) throws Exception {
    ProcessBuilder sqlline =
        java(THIS_JDK, "target/stock-clients/*", "-Duser.home=" + home, "sqlline.SqlLine");
    sqlline.command().addAll(List.of("-u", url, "-n", "", "-p", "", "-e", QUESTION));
    sqlline.command().addAll(List.of("--outputFormat=csv", "--showHeader=false", "--silent=true"));
    Programs.Outcome outcome = run(sqlline, "");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome
        .out()
        .lines()
        .map(line -> line.substring(1, line.length() - 1))
        .map(line -> line.replace("','", ",").replace("''", "'"))
        .toList();
  }

  /** The answer in plain Java. The sample has no quotes. */
  private static List<String> sampleModel() throws IOException {
    DateTimeFormatter format = DateTimeFormatter.ofPattern("M/d/uuuu H:mm");
    Map<String, List<String[]>> byStation =
        Files.readAllLines(SAMPLE.resolve("trips.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .sorted(
                Comparator.comparing((String[] trip) -> LocalDateTime.parse(trip[2], format))
                    .thenComparing(trip -> Long.valueOf(trip[0])))
            .collect(Collectors.groupingBy(trip -> trip[3], TreeMap::new, Collectors.toList()));
    List<String> rows = new ArrayList<>();
    byStation.forEach(
        (station, trips) -> {
          long total = trips.stream().mapToLong(trip -> Long.parseLong(trip[1])).sum();
          rows.add(
              station + "," + trips.size() + "," + total / trips.size() + "," + trips.get(0)[0]);
        });
    return rows;
  }
}
