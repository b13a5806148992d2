package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Queries over the CSV tables of a folder. Tables that no query mentions are dropped. */
public record Workload(Path folder, List<CsvTable> tables, List<Query> queries) {
  public Workload {
    tables = mentioned(tables, queries);
  }

  private static List<CsvTable> mentioned(List<CsvTable> tables, List<Query> queries) {
    return tables.stream()
        .filter(table -> queries.stream().anyMatch(query -> query.mentions(table)))
        .toList();
  }

  /** Keeps the queries with these names or numbers, counted from 1; or all, if none is given. */
  public Workload only(List<String> choices) {
    return choices.isEmpty()
        ? this
        : new Workload(folder, tables, choices.stream().map(this::query).distinct().toList());
  }

  private Query query(String choice) {
    for (int i = 0; i < queries.size(); i++) {
      if (choice.equalsIgnoreCase(queries.get(i).name()) || choice.matches("0*" + (i + 1))) {
        return queries.get(i);
      }
    }
    throw new RaceException(
        "There is no query '%s'. Give a number from 1 to %d, or one of %s."
            .formatted(choice, queries.size(), queries.stream().map(Query::name).toList()));
  }

  public String describe() throws IOException {
    return "%d queries on %s (%d MB)"
        .formatted(queries.size(), folder, Math.round(Workspace.bytes(folder) / 1e6));
  }
}
