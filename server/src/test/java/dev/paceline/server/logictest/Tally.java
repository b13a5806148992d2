package dev.paceline.server.logictest;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** How many queries were run, and those that did not pass. */
record Tally(int queries, List<Tally.Failure> failures) {
  static final Tally NONE = new Tally(0, List.of());

  /** Each part is one line without tabs. */
  record Failure(String kind, String detail, String file, String sql) {
    static final String WRONG_ROWS = "wrong rows";
    static final String DUCKDB_ROWS = "other rows than SQLite's, the same as DuckDB's";
    static final String SET_UP = "set-up: ";

    Failure {
      detail = oneLine(detail);
      sql = oneLine(sql);
    }

    static String oneLine(String text) {
      return text.replaceAll("\\s+", " ");
    }

    private String line() {
      return String.join("\t", kind, detail, file, sql);
    }

    private static Failure of(String line) {
      String[] parts = line.split("\t", -1);
      return new Failure(parts[0], parts[1], parts[2], parts[3]);
    }
  }

  static Tally read(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    return new Tally(
        Integer.parseInt(lines.get(0)), lines.stream().skip(1).map(Failure::of).toList());
  }

  /** The file appears whole or not at all, so a run may be stopped at any time. */
  void write(Path file) throws IOException {
    Path partial = Files.createDirectories(file.getParent()).resolve("partial");
    Files.write(
        partial,
        Stream.concat(Stream.of(Integer.toString(queries)), failures.stream().map(Failure::line))
            .toList());
    Files.move(partial, file, ATOMIC_MOVE);
  }

  Tally plus(Tally other) {
    return new Tally(
        queries + other.queries,
        Stream.concat(failures.stream(), other.failures.stream()).toList());
  }

  List<Failure> wrongRows() {
    return failures.stream().filter(failure -> failure.kind().equals(Failure.WRONG_ROWS)).toList();
  }

  /** The totals, and then each kind of failure with its shortest example, commonest first. */
  String report() {
    return "%d queries: %d passed, %d failed\n"
            .formatted(queries, queries - failures.size(), failures.size())
        + failures.stream().collect(groupingBy(Failure::kind)).values().stream()
            .sorted(Comparator.comparing(kind -> -kind.size()))
            .map(Tally::describe)
            .collect(joining());
  }

  private static String describe(List<Failure> kind) {
    Failure example =
        kind.stream().min(Comparator.comparing(failure -> failure.sql().length())).orElseThrow();
    return "%7d %s\n        %s: %s\n"
        .formatted(kind.size(), example.kind(), example.file(), example.sql());
  }
}
