package dev.paceline.sql.internal.optimizer.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.kernel.Tier;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Compares random queries with DuckDB. Each runs in one partition and in many, with broadcast joins
 * in the one and partitioned joins in the other, by turns. For every twentieth seed, one of the two
 * runs is compiled. {@code -Drandom.from=N -Drandom.count=M} runs the seeds from N on, and prints
 * each that does not simply agree.
 */
class RandomQueriesTest {
  private static final int QUERIES_PER_DATABASE = 100;
  private static final int SEEDS_PER_COMPILED = 20;

  private static final List<Map<String, String>> ENGINES =
      List.of(Map.of("threads", "1"), Map.of("threads", "2", "min_rows_per_task", "1"));

  private enum Verdict {
    AGREES,
    /** DuckDB gives other rows, but ours once its own optimizer is off. */
    AGREES_UNOPTIMIZED,
    DUCKDB_FAILS,
    /** DuckDB gives other rows, and a third source gives ours. */
    EXPLAINED,
    DIFFERS
  }

  private final Map<Verdict, Integer> verdicts = new EnumMap<>(Verdict.class);
  private final List<String> differences = new ArrayList<>();

  @Test
  void giveDuckDbsRows() throws SQLException {
    long from = Long.getLong("random.from", 0);
    long end = from + Long.getLong("random.count", 200);
    try (Engine serial = Engine.inMemory(ENGINES.get(0));
        Engine parallel = Engine.inMemory(ENGINES.get(1))) {
      for (long seed = from; seed < end; ) {
        long database = seed / QUERIES_PER_DATABASE;
        long next = Math.min(end, (database + 1) * QUERIES_PER_DATABASE);
        run(List.of(serial, parallel), database, seed, next);
        seed = next;
      }
    }
    System.out.println("Random queries from seed " + from + ": " + verdicts);
    assertThat(differences).withFailMessage(() -> String.join("\n", differences)).isEmpty();
    assertThat(verdicts.getOrDefault(Verdict.DUCKDB_FAILS, 0).longValue())
        .isLessThanOrEqualTo((end - from) / 5);
  }

  private void run(List<Engine> engines, long database, long from, long end) throws SQLException {
    List<Session> sessions = new ArrayList<>();
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
      Rows.of(duckDb, "SET threads = 1");
      Rows.of(duckDb, "SET autoinstall_known_extensions = false");
      for (Engine engine : engines) {
        sessions.add(engine.newSession());
        sessions.add(engine.newSession());
        sessions.get(sessions.size() - 1).set("broadcast_threshold", "0");
      }
      for (String statement : RandomTables.statements(database)) {
        Rows.of(duckDb, statement);
        sessions.forEach(session -> Rows.of(session, statement));
      }
      for (long seed = from; seed < end; seed++) {
        Verdict verdict = judge(seed, sessions, duckDb);
        verdicts.merge(verdict, 1, Integer::sum);
        if (verdict != Verdict.AGREES) {
          System.out.println(seed + " " + verdict);
        }
        if ((seed + 1) % 1000 == 0) {
          System.out.println("Up to seed " + seed + ": " + verdicts);
        }
      }
    } finally {
      sessions.forEach(Session::close);
    }
  }

  private Verdict judge(long seed, List<Session> sessions, Connection duckDb) throws SQLException {
    String sql = RandomQueries.query(seed);
    Set<List<String>> ours = new LinkedHashSet<>();
    try {
      // The sessions are serial and then parallel, and in each pair the second never broadcasts.
      long turn = seed + seed / SEEDS_PER_COMPILED;
      List<Session> pair =
          turn % 2 == 0
              ? List.of(sessions.get(0), sessions.get(3))
              : List.of(sessions.get(1), sessions.get(2));
      for (Session session : pair) {
        boolean compiled = seed % SEEDS_PER_COMPILED == 0 && pair.indexOf(session) == turn / 2 % 2;
        Tier tier = compiled ? Tier.COMPILED : Tier.INTERPRETED;
        try (Tier.Forced forced = tier.force()) {
          ours.add(sorted(Rows.of(session, sql)));
        }
      }
    } catch (QueryException failure) {
      Throwable cause = failure.getCause() == null ? failure : failure.getCause();
      return differs(
          seed, sql, cause + " at " + Stream.of(cause.getStackTrace()).limit(4).toList());
    }
    if (ours.size() > 1) {
      return differs(seed, sql, "the settings give " + ours);
    }
    Optional<List<String>> theirs = ask(duckDb, sql);
    if (theirs.isEmpty() || ours.contains(theirs.get())) {
      return theirs.isEmpty() ? Verdict.DUCKDB_FAILS : Verdict.AGREES;
    }
    Rows.of(duckDb, "PRAGMA disable_optimizer");
    boolean agrees = ask(duckDb, sql).filter(ours::contains).isPresent();
    Rows.of(duckDb, "PRAGMA enable_optimizer");
    return agrees
        ? Verdict.AGREES_UNOPTIMIZED
        : differs(seed, sql, ours + "\n  DuckDB: " + theirs.get());
  }

  private Verdict differs(long seed, String sql, String how) {
    differences.add("Seed " + seed + ": " + sql + "\n  " + how);
    return Verdict.DIFFERS;
  }

  static Optional<List<String>> ask(Connection duckDb, String sql) {
    try {
      return Optional.of(sorted(Rows.of(duckDb, sql)));
    } catch (SQLException unsupported) {
      return Optional.empty();
    }
  }

  static List<String> sorted(Rows rows) {
    return rows.lines().stream().sorted().toList();
  }
}
