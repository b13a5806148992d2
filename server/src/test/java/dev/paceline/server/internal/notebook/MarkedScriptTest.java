package dev.paceline.server.internal.notebook;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.sql.internal.syntax.SqlText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkedScriptTest {
  @Test
  void markersEndStatementsAndMarkdownIsLeftOut() {
    String text =
        """
        SELECT 0
        %md
        It's a note; nothing runs.
        %sql SELECT 1 -- to the end
        %sql
        SELECT 2-${n=-1}, ${who=O'Neil};
        %md the end
        """;

    assertThat(SqlText.statementsOf(MarkedScript.toSql(text, "s")))
        .containsExactly(
            new SqlText("SELECT 0", 1, 1),
            new SqlText("SELECT 1", 4, 6),
            new SqlText("SELECT 2-(-1) , 'O''Neil'", 6, 1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT '${x=1}'",
        "SELECT 'a\n%sql\nb'",
        "/*\n%md\n*/ SELECT 1",
        "SELECT 7\n%sqlx",
        "SELECT 7 %md"
      })
  void aScriptWithoutMarkersIsNotTouched(String script) {
    assertThat(MarkedScript.toSql(script, "s")).isEqualTo(script);
  }

  @Test
  void aNotebookRunsWithItsSavedValuesAndKeepsItsLineNumbers() {
    String file =
        """
        %notebook {"version":1,"title":"T"}

        %sql {"id":"a","fields":{"n":"7"}}
        SELECT ${n=1}

        %md {"id":"b"}
        Text

        %sql {"id":"c"}
        SELECT 2
        """;

    assertThat(SqlText.statementsOf(MarkedScript.toSql(file, "s")))
        .containsExactly(new SqlText("SELECT 7", 4, 1), new SqlText("SELECT 2", 10, 1));
  }
}
