package dev.paceline.benchmarks.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.benchmarks.harness.RaceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LaneTest {
  private static final CsvTable NUMBERS = CsvTable.of("numbers", "n INTEGER");
  private static final Query RIGHT = new Query("right", "SELECT count(*) FROM numbers");
  private static final Query WRONG = new Query("wrong", "SELECT sum(n) FROM numbers");
  private static final Query BROKEN = new Query("broken", "SELECT no_such_column");

  @Test
  void onlyRightAnswersGetTimes(@TempDir Path ours, @TempDir Path theirs)
      throws IOException, SQLException {
    Files.writeString(NUMBERS.file(ours), "n\n1\n2\n");
    Files.writeString(NUMBERS.file(theirs), "n\n1\n3\n");
    Workload workload = new Workload(ours, List.of(NUMBERS), List.of(BROKEN, WRONG, RIGHT));
    try (Contender contender = JdbcContender.duckDbOnCsv(ours, 1);
        Contender referee = JdbcContender.duckDb(theirs, 1)) {
      referee.load(workload);

      Times times = new Rounds(0, 1).race(contender, workload, referee);

      assertThat(times.first(RIGHT)).isPositive();
      assertThat(times.warm(RIGHT)).isPositive();
      assertThat(times.first(WRONG)).isNaN();
      assertThat(times.warm(WRONG)).isNaN();
      assertThat(times.warm(BROKEN)).isNaN();
      assertThat(times.failures())
          .satisfiesExactly(
              first -> assertThat(first).contains("broken", "no_such_column"),
              second -> assertThat(second).endsWith("wrong answer: row 1 is [3], expected [4]"));
    }
  }

  @Test
  void queriesAreChosenByNameOrNumberAndBringOnlyTheirTables() {
    Workload all = new Workload(Path.of("."), List.of(NUMBERS), List.of(BROKEN, WRONG, RIGHT));

    assertThat(all.only(List.of("Right", "02")).queries()).containsExactly(RIGHT, WRONG);
    assertThat(all.only(List.of("1")).tables()).isEmpty();
    assertThatThrownBy(() -> all.only(List.of("4")))
        .isInstanceOf(RaceException.class)
        .hasMessageContaining("from 1 to 3, or one of [broken, wrong, right]");
  }
}
