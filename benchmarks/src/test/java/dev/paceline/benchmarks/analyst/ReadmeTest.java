package dev.paceline.benchmarks.analyst;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.benchmarks.answer.Rows;
import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.benchmarks.sql.Contender;
import dev.paceline.benchmarks.sql.JdbcContender;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ReadmeTest {
  private static final Pattern QUERY_AND_ROWS =
      Pattern.compile("(?s)--data examples/data '([^']+)'.*?--\\+-+\n(.*?)```");

  @Test
  void theFirstQueryGivesTheRowsShown() throws IOException, SQLException {
    Matcher readme =
        QUERY_AND_ROWS.matcher(Files.readString(Workspace.project().resolve("README.md")));
    assertThat(readme.find()).isTrue();
    Path sample = Workspace.project().resolve("examples/data");
    try (Contender paceline = JdbcContender.paceline(sample, 2, Map.of());
        Contender duckDb = JdbcContender.duckDb(sample, 1)) {
      duckDb.load(Trips.TRIPS);
      duckDb.load(Trips.STATIONS);

      assertThat(paceline.differenceFrom(duckDb, readme.group(1))).isEmpty();
      assertThat(text(duckDb, readme.group(1))).isEqualToNormalizingWhitespace(readme.group(2));
    }
  }

  private static String text(Contender engine, String sql) throws SQLException {
    StringBuilder text = new StringBuilder();
    try (Rows rows = engine.answer(sql)) {
      for (var row = rows.next(); row != null; row = rows.next()) {
        text.append(row.stream().map(String::valueOf).collect(Collectors.joining(" | ", "", "\n")));
      }
    }
    return text.toString();
  }
}
