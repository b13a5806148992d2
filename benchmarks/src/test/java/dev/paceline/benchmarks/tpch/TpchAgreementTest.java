package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.sql.Agreement;
import dev.paceline.benchmarks.sql.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** All 22 queries over CSV files at scale 0.01, against DuckDB. */
class TpchAgreementTest {
  private static Workload workload;

  @BeforeAll
  static void generate(@TempDir Path folder) throws IOException {
    workload = TpchQueries.on(TpchData.folder(folder.resolve("tpch"), 0.01));
  }

  @TestFactory
  Stream<DynamicTest> oneThreadWithBroadcastJoins() throws SQLException {
    return Agreement.withDuckDb(workload, 1, true);
  }

  @TestFactory
  Stream<DynamicTest> oneThreadWithPartitionedJoins() throws SQLException {
    return Agreement.withDuckDb(workload, 1, false);
  }

  @TestFactory
  Stream<DynamicTest> fourThreadsWithBroadcastJoins() throws SQLException {
    return Agreement.withDuckDb(workload, 4, true);
  }

  @TestFactory
  Stream<DynamicTest> fourThreadsWithPartitionedJoins() throws SQLException {
    return Agreement.withDuckDb(workload, 4, false);
  }
}
