package dev.paceline.sql.internal.optimizer.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.kernel.Tier;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Compares random queries with DuckDB. Each runs in one partition and in many, with broadcast joins
 * in the one and partitioned joins in the other, by turns. For every twentieth seed, one of the two
 * runs is compiled. {@code -Drandom.from=N -Drandom.count=M} runs the seeds from N on, and {@code
 * -Drandom.seeds=A,B} those listed. Each that does not simply agree is printed.
 */
class RandomQueriesTest {
  private static final int QUERIES_PER_DATABASE = 100;
  private static final int SEEDS_PER_COMPILED = 20;

  private static final List<Map<String, String>> ENGINES =
      List.of(Map.of("threads", "1"), Map.of("threads", "2", "min_rows_per_task", "1"));

  private enum Verdict {
    AGREES,
    /** DuckDB fails or gives other rows, but ours once its own optimizer is off. */
    AGREES_UNOPTIMIZED,
    /** DuckDB gives other rows, and {@link Postgres} gives ours. */
    ONLY_POSTGRES_AGREES,
    /** DuckDB fails, and {@link Postgres} gives our rows. */
    POSTGRES_AGREES,
    /** Neither gives any rows to compare. */
    DUCKDB_FAILS,
    DIFFERS
  }

  private final Map<Verdict, Integer> verdicts = new EnumMap<>(Verdict.class);
  private final List<String> differences = new ArrayList<>();

  @Test
  void giveDuckDbsRows() throws SQLException, IOException {
    long from = Long.getLong("random.from", 0);
    String listed = System.getProperty("random.seeds");
    List<Long> seeds =
        listed == null
            ? LongStream.range(from, from + Long.getLong("random.count", 200)).boxed().toList()
            : Stream.of(listed.split(",")).map(Long::valueOf).toList();
    try (Engine serial = Engine.inMemory(ENGINES.get(0));
        Engine parallel = Engine.inMemory(ENGINES.get(1))) {
      Deque<Long> pending = new ArrayDeque<>(seeds);
      while (!pending.isEmpty()) {
        runOnOneDatabase(List.of(serial, parallel), pending);
      }
    }
    System.out.println(seeds.size() + " random queries: " + verdicts);
    assertThat(differences).withFailMessage(() -> String.join("\n", differences)).isEmpty();
    if (listed == null) {
      assertThat(verdicts.getOrDefault(Verdict.DUCKDB_FAILS, 0))
          .isLessThanOrEqualTo(seeds.size() / 20);
    }
  }

  /** It stops after a disagreement too, as an internal error leaves DuckDB unusable. */
  private void runOnOneDatabase(List<Engine> engines, Deque<Long> seeds)
      throws SQLException, IOException {
    long database = seeds.element() / QUERIES_PER_DATABASE;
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
      Verdict verdict = Verdict.AGREES;
      while (verdict == Verdict.AGREES
          && !seeds.isEmpty()
          && seeds.element() / QUERIES_PER_DATABASE == database) {
        long seed = seeds.remove();
        verdict = judge(seed, sessions, duckDb);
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

  private Verdict judge(long seed, List<Session> sessions, Connection duckDb) throws IOException {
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
    if (theirs.filter(ours::contains).isPresent()) {
      return Verdict.AGREES;
    }
    ask(duckDb, "PRAGMA disable_optimizer");
    if (ask(duckDb, sql).filter(ours::contains).isPresent()) {
      return Verdict.AGREES_UNOPTIMIZED;
    }
    Optional<String> third =
        Postgres.rows(seed, RandomTables.statements(seed / QUERIES_PER_DATABASE));
    if (third.equals(Optional.of(String.join("; ", ours.iterator().next())))) {
      return theirs.isPresent() ? Verdict.ONLY_POSTGRES_AGREES : Verdict.POSTGRES_AGREES;
    }
    return theirs.isEmpty() && third.isEmpty()
        ? Verdict.DUCKDB_FAILS
        : differs(seed, sql, ours + "\n  DuckDB: " + theirs + "\n  PostgreSQL: " + third);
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
