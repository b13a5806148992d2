package dev.paceline.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.rdd.Pair;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the program that opens {@code docs/rdd.md} the way the page says, in a JVM without flags.
 */
class RddManualTest {
  @Test
  @Timeout(120)
  void openingProgramFindsTheBusiestRoutes(@TempDir Path folder) throws Exception {
    String program = Manual.snippets(Path.of("../docs/rdd.md"), "java").get(0);
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Files.writeString(folder.resolve("Busiest.java"), program).toString())
            .directory(new File(".."))
            .redirectErrorStream(true)
            .start();
    String printed = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    Map<String, Long> trips =
        Files.readAllLines(Path.of("data/trips.csv")).stream()
            .skip(1)
            .map(Trip::parse)
            .map(trip -> "Route[from=%s, to=%s]".formatted(trip.startStation(), trip.endStation()))
            .collect(Collectors.groupingBy(route -> route, Collectors.counting()));
    long most = Collections.max(trips.values());
    assertThat(java.waitFor()).as(printed).isZero();
    assertThat(printed.lines())
        .hasSize(3)
        .isSubsetOf(
            trips.entrySet().stream()
                .map(e -> Pair.of(e.getKey(), e.getValue()).toString())
                .toList())
        .first()
        .asString()
        .endsWith("," + most + ")");
  }
}
