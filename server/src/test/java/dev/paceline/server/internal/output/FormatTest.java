package dev.paceline.server.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Heading;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FormatTest {
  private static final Schema SCHEMA =
      Schema.of(
          new Field("a", DataType.VARCHAR, true),
          new Field("a", DataType.DOUBLE, true),
          new Field("a_1", DataType.BOOLEAN, true));

  private static final List<List<Object>> ROWS =
      List.of(
          List.of("東京, \"x\"\n\u001b[2J", 1.5, true),
          Arrays.asList("", Double.NaN, null),
          Arrays.asList(null, null, false));

  @Test
  void csvTellsNullFromEmpty() throws IOException {
    assertThat(print(Format.CSV, ROWS, OptionalInt.empty()))
        .isEqualTo("a,a,a_1\n\"東京, \"\"x\"\"\n\u001b[2J\",1.5,true\n\"\",nan,\n,,false\n");
  }

  @Test
  void jsonIsValidWhateverTheNamesAndValues() throws IOException {
    assertThat(print(Format.JSON, ROWS, OptionalInt.empty()))
        .isEqualTo(
            """
            [{"a":"東京, \\"x\\"\\n\\u001B[2J","a_2":1.5,"a_1":true},
            {"a":"","a_2":"nan","a_1":null},
            {"a":null,"a_2":null,"a_1":false}]
            """);
    assertThat(print(Format.JSON, List.of(), OptionalInt.empty())).isEqualTo("[]\n");
  }

  @Test
  void aTableAlignsWideCharactersAndFitsItsTerminal() throws IOException {
    assertThat(print(Format.TABLE, ROWS, OptionalInt.of(26)))
        .isEqualTo(
            """
            a           |    a | a_1
            ------------+------+------
            東京, "x"\\… |  1.5 | true
                        |  nan | NULL
            NULL        | NULL | false
            """);
    assertThat(print(Format.TABLE, ROWS, OptionalInt.empty())).contains("東京, \"x\"\\n\\x1b[2J |");
  }

  @Test
  void aTableThatCannotFitListsItsRows() throws IOException {
    assertThat(print(Format.TABLE, ROWS.subList(0, 2), OptionalInt.of(22)))
        .isEqualTo(
            """
            -- row 1 -------------
            a   | 東京, "x"\\n\\x1b[2J
            a   | 1.5
            a_1 | true
            -- row 2 -------------
            a   |\s
            a   | nan
            a_1 | NULL
            """);
  }

  @Test
  void emojiAreTwoCellsWideAndAccentsNone() {
    assertThat(TerminalText.width("✅⭐🚲")).isEqualTo(6);
    assertThat(TerminalText.width("e\u0301✓→")).isEqualTo(3);
  }

  @Test
  void theProgressBarShowsOnlyForASlowLoadAndErasesItself() {
    StringWriter terminal = new StringWriter();
    AtomicLong clock = new AtomicLong();
    ProgressBar bar = new ProgressBar(new PrintWriter(terminal), 80, clock::get);

    bar.progress("trips", 0, 100);
    bar.progress("trips", 10, 100);
    assertThat(terminal).hasToString("");
    clock.set(Duration.ofSeconds(1).toNanos());
    bar.progress("trips", 50, 100);
    bar.progress("trips", 100, 100);

    assertThat(terminal)
        .hasToString("\r\u001b[K[##########..........] 50% Loading trips\r\u001b[K");
  }

  private static String print(Format format, List<List<Object>> rows, OptionalInt width)
      throws IOException {
    StringWriter out = new StringWriter();
    Batch batch = Batch.ofRows(SCHEMA.types(), rows);
    format.print(Cursor.of(Heading.ofRows(SCHEMA, List.of()), List.of(batch)), out, width);
    return out.toString();
  }
}
