package dev.paceline.server.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryLogTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          SELECT 'it''s secret', "it's" -- secret  | SELECT '?', "it's"
          SELECT $$secret$$, $a$ it's secret $a$   | SELECT '?', '?'
          SELECT E'it\\'s secret' AS a            | SELECT '?' AS a
          SELECT `it's`, 'secret'                  | SELECT `it's`, '?'
          SELECT /* a /* nested */ secret */ 1     | SELECT 1
          SELECT /*+ secret */ f(1)                | SELECT f(1)
          SELECT 'an unclosed secret               | SELECT ...
          """)
  void noTextLiteralOrCommentIsLogged(String sql, String logged) {
    List<String> lines = new ArrayList<>();

    new QueryLog(lines::add).add("ana", sql, null, 0, Duration.ZERO);

    assertThat(lines).singleElement().asString().endsWith(" sql=" + logged);
  }
}
