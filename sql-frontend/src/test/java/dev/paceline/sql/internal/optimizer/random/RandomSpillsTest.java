package dev.paceline.sql.internal.optimizer.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import dev.paceline.sql.internal.testing.Spills;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Compares random queries with DuckDB under a budget in which every operator has to spill. */
class RandomSpillsTest {
  private static final int QUERIES_PER_DATABASE = 50;

  @Test
  void someGiveDuckDbsRows() throws Exception {
    compare(0, 1);
  }

  @Test
  @Tag("slow")
  void manyGiveDuckDbsRows() throws Exception {
    assertThat(compare(1, 1 + Integer.getInteger("random.databases", 12)))
        .contains(
            "Partitioned hash", "Partitioned nested-loop", "Final aggregate", "Window", "Top");
  }

  /** Returns the lines of the operators that spilled. */
  private static String compare(int from, int to) throws Exception {
    List<String> spilled = new ArrayList<>();
    for (int database = from; database < to; database++) {
      try (Engine engine =
              Engine.inMemory(
                  Map.of("threads", "" + (1 + (database + 1) % 2), "min_rows_per_task", "1"));
          Session session = engine.newSession();
          Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
        Rows.of(duckDb, "SET threads = 1");
        Rows.of(duckDb, "SET autoinstall_known_extensions = false");
        for (String statement : RandomTables.statements(database)) {
          Rows.of(duckDb, statement);
          Rows.of(session, statement);
        }
        for (int i = 0; i < QUERIES_PER_DATABASE; i++) {
          String sql = RandomQueries.query((long) database * QUERIES_PER_DATABASE + i);
          spilled.addAll(Spills.withoutMemory(session, () -> check(sql, session, duckDb)));
        }
      }
    }
    assertThat(spilled).hasSizeGreaterThan((to - from) * QUERIES_PER_DATABASE / 4);
    return String.join("\n", spilled);
  }

  private static List<String> check(String sql, Session session, Connection duckDb)
      throws SQLException {
    List<String> ours = RandomQueriesTest.sorted(Rows.of(session, sql));
    Optional<List<String>> theirs = RandomQueriesTest.ask(duckDb, sql);
    if (theirs.isPresent() && !theirs.get().equals(ours)) {
      // DuckDB's optimizer has faults of its own.
      Rows.of(duckDb, "PRAGMA disable_optimizer");
      assertThat(ours).as(sql).isEqualTo(RandomQueriesTest.ask(duckDb, sql).orElse(theirs.get()));
      Rows.of(duckDb, "PRAGMA enable_optimizer");
    }
    Map<Boolean, List<String>> holders = Spills.holders(session, sql);
    assertThat(holders.get(false)).as("What did not spill in %s", sql).isEmpty();
    return holders.get(true);
  }
}
