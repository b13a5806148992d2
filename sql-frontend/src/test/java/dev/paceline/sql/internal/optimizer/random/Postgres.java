package dev.paceline.sql.internal.optimizer.random;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A third opinion on a random query. It is a recorded answer, or else comes from {@code psql} if
 * {@code -Drandom.postgres} has the URI of a database with the C collation.
 */
final class Postgres {
  private static final Path RECORDED = Path.of("src/test/resources/random/postgres-rows.txt");

  private static final String QUANTILE =
      """
      CREATE FUNCTION pg_temp.collect(anycompatiblearray, anycompatible, numeric)
        RETURNS anycompatiblearray AS 'SELECT $1 || $2' LANGUAGE sql;
      CREATE FUNCTION pg_temp.middle(anycompatiblearray) RETURNS anycompatible
        AS 'SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY x) FROM unnest($1) x' LANGUAGE sql;
      CREATE AGGREGATE pg_temp.quantile_disc(anycompatible, numeric)
        (sfunc = pg_temp.collect, stype = anycompatiblearray, finalfunc = pg_temp.middle);
      """;

  private Postgres() {}

  /** The sorted rows with "; " between them. Empty if PostgreSQL refuses, or none are recorded. */
  static Optional<String> rows(long seed, List<String> tables) throws IOException {
    String uri = System.getProperty("random.postgres");
    Optional<String> recorded =
        Files.readAllLines(RECORDED).stream()
            .filter(line -> line.startsWith(seed + ":"))
            .map(line -> line.substring(line.indexOf(':') + 1).strip())
            .findFirst();
    if (recorded.isPresent() || uri == null) {
      return recorded;
    }
    String query =
        RandomQueries.query(seed)
            .replaceAll(" DESC(?! NULLS)", " DESC NULLS LAST")
            .replace("quantile_disc(", "pg_temp.quantile_disc(");
    ProcessBuilder command =
        new ProcessBuilder("psql", "-XAtq", "-P", "null=NULL", "-v", "ON_ERROR_STOP=1", uri);
    command.environment().put("PGCLIENTENCODING", "UTF8");
    Process psql = command.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    try (OutputStream script = psql.getOutputStream()) {
      script.write((QUANTILE + String.join(";", tables) + ";" + query).getBytes(UTF_8));
    }
    String output = new String(psql.getInputStream().readAllBytes(), UTF_8);
    return psql.onExit().join().exitValue() != 0
        ? Optional.empty()
        : Optional.of(output.lines().map(Postgres::normalized).sorted().collect(joining("; ")));
  }

  private static String normalized(String row) {
    return Stream.of(row.split("\\|", -1))
        .map(
            cell ->
                cell.isEmpty()
                    ? "(empty)"
                    : cell.contains(".") ? cell.replaceFirst("\\.?0*$", "") : cell)
        .collect(joining("|"));
  }
}
