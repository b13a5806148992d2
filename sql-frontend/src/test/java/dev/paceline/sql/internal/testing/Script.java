package dev.paceline.sql.internal.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A file of SQL tests, in the manner of sqllogictest. Records are set off by blank lines, and lines
 * that start with # between them are comments. A record is a heading, SQL, and optionally a line of
 * four dashes with what is expected below it.
 *
 * <pre>
 * statement      must succeed; may expect its update count
 * query          must give DuckDB's rows, and the expected ones if there are any. Their order counts
 *                if the outermost query has ORDER BY, or if the query is "own".
 * error 42703    must fail with that SQLState, and its message must have each expected line
 * contains       the rows and warnings together must have each expected line, and none that has a !
 *                before it
 * file NAME      writes a file into the data folder; with none, the engine is in memory
 * statements, queries
 *                one on each line; a query may be followed by " ==> " and its rows, with "; " between
 * errors         one on each line: SQLSTATE | words of the message | SQL
 * </pre>
 *
 * <p>After the heading, "own" leaves DuckDB out, for what it lacks or does otherwise, and "names"
 * makes the names of the columns the first row. DuckDB never sees error, contains or file.
 */
public record Script(List<Step> steps) {
  /** One thing to run and check; {@code line} is where it stands in its file. */
  public record Step(
      int line, String kind, List<String> words, String sql, Optional<List<String>> expected) {}

  public static Script read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<Step> steps = new ArrayList<>();
    for (int start = 0; start < lines.size(); start++) {
      if (!lines.get(start).isBlank() && !lines.get(start).startsWith("#")) {
        int end = start;
        while (end < lines.size() && !lines.get(end).isBlank()) {
          end++;
        }
        addRecord(
            steps,
            start + 1,
            List.of(lines.get(start).split(" ", -1)),
            lines.subList(start + 1, end));
        start = end;
      }
    }
    return new Script(steps);
  }

  private static void addRecord(
      List<Step> steps, int line, List<String> heading, List<String> body) {
    String kind = heading.get(0);
    List<String> words = heading.subList(1, heading.size());
    if (!Set.of("statements", "queries", "errors").contains(kind)) {
      int dashes = body.indexOf("----");
      steps.add(
          new Step(
              line,
              kind,
              words,
              String.join("\n", dashes < 0 ? body : body.subList(0, dashes)),
              dashes < 0 ? Optional.empty() : Optional.of(body.subList(dashes + 1, body.size()))));
      return;
    }
    for (int i = 0; i < body.size(); i++) {
      if (kind.equals("errors")) {
        String[] parts = body.get(i).split(" \\| ", 3);
        steps.add(
            new Step(
                line + 1 + i,
                "error",
                List.of(parts[0]),
                parts[2],
                Optional.of(List.of(parts[1]))));
      } else {
        String[] parts = body.get(i).split(" ==> ?", 2);
        Optional<List<String>> rows =
            parts.length == 1
                ? Optional.empty()
                : Optional.of(parts[1].isEmpty() ? List.of() : List.of(parts[1].split("; ", -1)));
        steps.add(
            new Step(
                line + 1 + i,
                kind.equals("queries") ? "query" : "statement",
                words,
                parts[0],
                rows));
      }
    }
  }
}
