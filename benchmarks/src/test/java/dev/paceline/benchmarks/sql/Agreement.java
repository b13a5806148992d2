package dev.paceline.benchmarks.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Turns a workload into tests that Paceline answers each of its queries as DuckDB does. */
public final class Agreement {
  private Agreement() {}

  /**
   * The tests for a thread count and a join strategy. JUnit closes the stream, and so the engines.
   */
  public static Stream<DynamicTest> withDuckDb(Workload workload, int threads, boolean broadcast)
      throws SQLException {
    // Tables this small would otherwise be one task each, however many threads there are.
    Map<String, String> settings = new HashMap<>(Map.of("min_rows_per_task", "100"));
    if (!broadcast) {
      settings.put("broadcast_threshold", "0");
    }
    Contender duckDb = JdbcContender.duckDb(workload.folder(), 1);
    duckDb.load(workload);
    Contender paceline = JdbcContender.paceline(workload.folder(), threads, settings);
    return workload.queries().stream()
        .map(
            query ->
                dynamicTest(
                    query.name(),
                    () ->
                        assertThat(paceline.differenceFrom(duckDb, query.sql()))
                            .as(query.name())
                            .isEmpty()))
        .onClose(() -> close(paceline, duckDb));
  }

  private static void close(Contender first, Contender second) {
    try (second) {
      first.close();
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }
}
