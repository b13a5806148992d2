package dev.paceline.sql.internal.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.sql.internal.catalog.TableInfo;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills a writing process at random moments. {@code -Dkill.runs} sets how often. */
@Tag("slow")
class KillTest {
  private static final int RUNS = Integer.getInteger("kill.runs", 4);

  /** The sort makes the statement spill. */
  private static final String VERSION = "SELECT %d AS version, id, note FROM sales ORDER BY note";

  private enum Work {
    LOAD,
    CREATE,
    INSERT,
    COPY
  }

  @TempDir Path root;

  /** Does one kind of work for ever, and prints the number of each round that has succeeded. */
  static final class Victim {
    public static void main(String[] arguments) throws IOException {
      Path root = Path.of(arguments[0]);
      Work work = Work.valueOf(arguments[1]);
      try (Engine engine = open(root, "200KB")) {
        Session session = engine.newSession();
        for (long version = Long.parseLong(arguments[2]); ; version++) {
          if (work == Work.LOAD) {
            Files.setLastModifiedTime(root.resolve("data/sales.csv"), FileTime.fromMillis(version));
          }
          Rows.of(session, statement(work, version));
          System.out.println(version);
        }
      }
    }
  }

  private static String statement(Work work, long version) {
    String rows = VERSION.formatted(version);
    return switch (work) {
      case LOAD -> "SELECT count(*) FROM sales";
      case CREATE -> "CREATE OR REPLACE TABLE replaced AS " + rows;
      // Small inserts also rewrite the table's last file.
      case INSERT -> "INSERT INTO grown " + rows + " LIMIT " + insertedRows(version);
      case COPY -> "COPY (" + rows + ") TO 'copied.csv'";
    };
  }

  private static long insertedRows(long version) {
    return version % 4 == 0 ? Sales.ROWS : 100;
  }

  private static Engine open(Path root, String memory) {
    return Engine.open(
        root.resolve("data"),
        Map.of(
            "memory_limit", memory,
            "cache_dir", root.resolve("cache").toString(),
            "spill_dir", root.resolve("spill").toString()));
  }

  @Test
  void nothingAcknowledgedIsLostAndNothingHalfDoneIsVisible() throws Exception {
    Sales.writeTo(Files.createDirectory(root.resolve("data")));
    Files.createDirectory(root.resolve("spill"));
    Random random = new Random(8);
    int leftovers = 0;
    for (int run = 0; run < RUNS; run++) {
      reset();
      Work work = Work.values()[run % Work.values().length];
      long acknowledged = killDuring(work, 1 + random.nextInt(3), random.nextDouble());
      leftovers += Sales.filesUnder(root.resolve("spill")).isEmpty() ? 0 : 1;
      try (Engine engine = open(root, "200MB")) {
        assertThat(root.resolve("spill")).isEmptyDirectory();
        check(engine.newSession(), work, acknowledged);
      }
    }
    assertThat(leftovers).as("kills that left spill files").isPositive();
  }

  /** Puts all at version 0, and checks that writing sweeps up after the last kill. */
  private void reset() throws IOException {
    try (Engine engine = open(root, "200MB")) {
      Session session = engine.newSession();
      Rows.of(session, statement(Work.CREATE, 0));
      Rows.of(session, "CREATE OR REPLACE TABLE grown AS " + VERSION.formatted(0));
      Rows.of(session, statement(Work.COPY, 0));
    }
    String catalog = Files.readString(root.resolve("data/paceline.sql"));
    assertThat(Sales.filesUnder(root.resolve("data")))
        .filteredOn(file -> !catalog.contains(Path.of(file).getFileName().toString()))
        .containsExactlyInAnyOrder(
            "sales.csv", "customers.csv", "copied.csv", "paceline.sql", ".paceline.lock");
  }

  /** Kills some fraction of a round's time after a round, and returns the last that succeeded. */
  private long killDuring(Work work, int rounds, double fraction) throws Exception {
    Process victim =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Victim.class.getName(),
                root.toString(),
                work.name(),
                "1")
            .redirectError(root.resolve("errors").toFile())
            .start();
    try (BufferedReader lines = victim.inputReader(UTF_8)) {
      String last = null;
      long roundNanos = 0;
      for (int round = 0; round <= rounds; round++) {
        long start = System.nanoTime();
        last = lines.readLine();
        assertThat(last).as(Files.readString(root.resolve("errors"))).isNotNull();
        roundNanos = System.nanoTime() - start;
      }
      TimeUnit.NANOSECONDS.sleep((long) (fraction * roundNanos));
      // Through the handle, which leaves the pipe open for what the victim still wrote.
      victim.toHandle().destroyForcibly();
      victim.waitFor();
      return Long.parseLong(lines.lines().reduce(last, (earlier, later) -> later));
    } finally {
      victim.destroyForcibly();
    }
  }

  private static void check(Session session, Work work, long acknowledged) {
    assertThat(session.tables())
        .extracting(TableInfo::name)
        .containsExactly("copied", "customers", "grown", "replaced", "sales");
    String table =
        switch (work) {
          case LOAD -> "(" + VERSION.formatted(acknowledged) + ")";
          case CREATE -> "replaced";
          case INSERT -> "grown";
          case COPY -> "copied";
        };
    List<String> found =
        Rows.of(
                session,
                "SELECT version, count(*), count(DISTINCT s.id) FROM "
                    + table
                    + " t LEFT JOIN sales s USING (id, note) GROUP BY 1 ORDER BY 1")
            .lines();
    // The statement that was under way may have taken effect, but then wholly.
    assertThat(found)
        .as(work.name())
        .isIn(List.of(versions(work, acknowledged), versions(work, acknowledged + 1)));
    assertThat(Rows.of(session, "SELECT sum(id) FROM sales").lines())
        .containsExactly(Long.toString(Sales.ROWS * (Sales.ROWS - 1L) / 2));
  }

  private static List<String> versions(Work work, long last) {
    return LongStream.rangeClosed(work == Work.INSERT ? 0 : last, last)
        .mapToObj(
            version ->
                "%d|%2$d|%2$d"
                    .formatted(version, work == Work.INSERT ? insertedRows(version) : Sales.ROWS))
        .toList();
  }
}
