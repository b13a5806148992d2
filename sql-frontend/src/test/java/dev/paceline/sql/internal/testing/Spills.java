package dev.paceline.sql.internal.testing;

import dev.paceline.sql.internal.session.Session;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Runs queries with no memory to spare, and reads from their metrics which operators spilled. */
public final class Spills {
  /** The lines of EXPLAIN ANALYZE for operators that cannot give a row without holding one. */
  private static final Pattern HOLDS_ROWS =
      Pattern.compile(
          "[-+| ]*(Sort by |Top |Window |ASOF |(Final a|A)ggregate(.*\\))? by [^)]*(\\(spilled.*)?$"
              + "|\\w+ (hash|nested-loop) join \\((inner|semi)\\)).*");

  private Spills() {}

  /** Does some work under a budget of one byte. Tables in memory stay, but none can be added. */
  public static <T> T withoutMemory(Session session, Callable<T> work) throws Exception {
    session.set("memory_limit", "1");
    try {
      return work.call();
    } finally {
      Rows.of(session, "RESET memory_limit");
    }
  }

  /** The lines of a query's operators, with their metrics. */
  public static List<String> operators(Session session, String query) {
    return Rows.of(session, "EXPLAIN ANALYZE " + query).values().stream()
        .flatMap(row -> row.get(0).toString().lines())
        .takeWhile(line -> !line.equals("== Stages =="))
        .toList();
  }

  /** The operators that gave rows after holding some, by whether they spilled. */
  public static Map<Boolean, List<String>> holders(Session session, String query) {
    return operators(session, query).stream()
        .filter(line -> line.matches(".*-> [1-9][\\d,]* rows.*"))
        .filter(line -> HOLDS_ROWS.matcher(line).matches())
        .collect(Collectors.partitioningBy(line -> line.contains("(spilled ")));
  }
}
