package dev.paceline.benchmarks.analyst;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.benchmarks.sql.Agreement;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import dev.paceline.benchmarks.sql.Query;
import dev.paceline.benchmarks.sql.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The analyst suite at a five-hundredth of its size, against DuckDB. */
class AnalystAgreementTest {
  private static Workload workload;

  @BeforeAll
  static void generate(@TempDir Path folder) throws IOException {
    workload = AnalystSuite.on(folder.resolve("analyst"), 20_000);
  }

  @Test
  void everyQueryHasRowsToCompare() throws SQLException {
    assertThat(workload.queries()).hasSize(37);
    try (Contender duckDb = JdbcContender.duckDb(workload.folder(), 1)) {
      duckDb.load(workload);
      for (Query query : workload.queries()) {
        assertThat(duckDb.run(query.sql()).rows()).as(query.name()).isPositive();
      }
    }
  }

  @TestFactory
  Stream<DynamicTest> oneThreadWithBroadcastJoins() throws SQLException {
    return Agreement.withDuckDb(workload, 1, true);
  }

  @TestFactory
  Stream<DynamicTest> fourThreadsWithPartitionedJoins() throws SQLException {
    return Agreement.withDuckDb(workload, 4, false);
  }
}
