package dev.paceline.sql.internal.optimizer.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import dev.paceline.sql.internal.testing.Spills;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Compares random queries with DuckDB under a budget in which every operator has to spill. */
class RandomSpillsTest {
  private static final int QUERIES_PER_DATABASE = 40;

  @Test
  void someGiveDuckDbsRows() throws Exception {
    compare(0, 1, QUERIES_PER_DATABASE / 5);
  }

  @Test
  @Tag("slow")
  void manyGiveDuckDbsRows() throws Exception {
    assertThat(compare(1, 1 + Integer.getInteger("random.databases", 4), QUERIES_PER_DATABASE))
        .contains("Partitioned hash", "Partitioned nested-loop", "Final aggregate", "Window");
  }

  /** Returns the lines of the operators that spilled. */
  private static String compare(int from, int to, int queriesEach) throws Exception {
    List<String> spilled = new ArrayList<>();
    int unconfirmed = 0;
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
        for (int i = 0; i < queriesEach; i++) {
          String sql = RandomQueries.query((long) database * QUERIES_PER_DATABASE + i);
          List<String> ours = Spills.withoutMemory(session, () -> run(sql, session, spilled));
          if (!RandomQueriesTest.ask(duckDb, sql).equals(Optional.of(ours))) {
            // DuckDB has faults of its own, which RandomQueriesTest settles.
            assertThat(ours).as(sql).isEqualTo(RandomQueriesTest.sorted(Rows.of(session, sql)));
            unconfirmed++;
          }
        }
      }
    }
    int queries = (to - from) * queriesEach;
    System.out.printf(
        "%d random queries: %d operators spilled, and DuckDB did not confirm %d%n",
        queries, spilled.size(), unconfirmed);
    assertThat(spilled).hasSizeGreaterThan(queries / 4);
    assertThat(unconfirmed).isLessThanOrEqualTo(queries / 5);
    return String.join("\n", spilled);
  }

  private static List<String> run(String sql, Session session, List<String> spilled) {
    Map<Boolean, List<String>> holders = Spills.holders(session, sql);
    assertThat(holders.get(false)).as("What did not spill in %s", sql).isEmpty();
    spilled.addAll(holders.get(true));
    return RandomQueriesTest.sorted(Rows.of(session, sql));
  }
}
