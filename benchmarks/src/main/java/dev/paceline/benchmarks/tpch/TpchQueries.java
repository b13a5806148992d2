package dev.paceline.benchmarks.tpch;

import dev.paceline.benchmarks.harness.Resources;
import dev.paceline.benchmarks.sql.Query;
import dev.paceline.benchmarks.sql.Workload;
import io.trino.tpch.TpchTable;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The 22 queries with their validation parameters, as the generator's library ships them. */
public final class TpchQueries {
  public static final List<Query> ALL =
      IntStream.rangeClosed(1, 22).mapToObj(TpchQueries::query).toList();

  private TpchQueries() {}

  public static Workload on(Path folder) {
    return new Workload(folder, TpchData.TABLES, ALL);
  }

  private static Query query(int number) {
    String text = Resources.text(TpchTable.class, "queries/q" + number + ".sql");
    return new Query("Q" + number, inStandardSql(text));
  }

  /** Respells Trino's literals, and turns the view of Q15 into a WITH, as TPC-H allows. */
  private static String inStandardSql(String text) {
    return text.replaceAll("(?m)^--.*\n", "")
        .replaceAll("decimal '([0-9.]+)'", "$1")
        .replaceAll("date\\(('[0-9-]+')\\)", "DATE $1")
        .replaceAll("(?s)CREATE OR REPLACE VIEW (\\w+) AS(.*?);", "WITH $1 AS ($2)")
        .replace(";", "")
        .strip();
  }
}
