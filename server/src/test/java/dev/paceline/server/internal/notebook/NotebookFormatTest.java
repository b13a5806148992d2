package dev.paceline.server.internal.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.QueryException;
import dev.paceline.server.internal.notebook.Notebook.Kind;
import dev.paceline.server.internal.notebook.Notebook.Paragraph;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotebookFormatTest {
  @Test
  void aFileReadsLikeAScript() {
    Notebook notebook =
        new Notebook(
            "Trips",
            List.of(
                new Paragraph("a", Kind.MD, "# Hi\n%sql is the default", Map.of()),
                new Paragraph("b", Kind.SQL, "SELECT 1", Map.of("view", "bar"))));

    assertThat(NotebookFormat.write(notebook))
        .isEqualTo(
            """
            %notebook {"version":1,"title":"Trips"}

            %md {"id":"a"}
            # Hi
            \\%sql is the default

            %sql {"id":"b","view":"bar"}
            SELECT 1
            """);
  }

  @Property(seed = "10", tries = 300)
  void anyTextComesBackAsItWas(@ForAll("texts") String first, @ForAll("texts") String second) {
    Notebook notebook =
        new Notebook(
            "t" + first,
            List.of(
                new Paragraph("a", Kind.SQL, first, Map.of("fields", Map.of("x", second))),
                new Paragraph("b", Kind.MD, second, Map.of())));

    assertThat(NotebookFormat.parse(NotebookFormat.write(notebook), "n").notebook())
        .isEqualTo(notebook);
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of(
            "\n", "\n", "%sql", "%md", "%notebook", "\\", " ", "{}", "'", "é😀", "\u2028")
        .list()
        .ofMaxSize(8)
        .map(parts -> String.join("", parts));
  }

  @Test
  void aFileFromATextEditorNeedsNoIdsAndMayHaveCarriageReturns() {
    String text =
        "%notebook {\"version\":1,\"title\":\"T\"}\r\n%sql\r\nSELECT 1\r\n%sql {\"id\":\"line-2\"}\r\nSELECT 2";

    List<Paragraph> paragraphs = NotebookFormat.parse(text, "n").notebook().paragraphs();

    assertThat(paragraphs).extracting(Paragraph::text).containsExactly("SELECT 1", "SELECT 2");
    assertThat(paragraphs).extracting(Paragraph::id).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SELECT 1 | n line 1: a notebook starts with %notebook",
        "%notebook {'version':2,'title':'T'} | reads version 1 of the format, not 2",
        "%notebook {'version':1} | the version or the title is missing",
        "%notebook {'version':1,'title':'T'}~stray | n line 2: text must follow",
        "%notebook {'version':1,'title':'T'}~~%sql SELECT 1 | n line 3: only a JSON object",
      })
  void aBadFileIsRefusedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> NotebookFormat.parse(text.replace('\'', '"').replace('~', '\n'), "n"))
        .isInstanceOf(QueryException.class)
        .hasMessageContaining(message);
  }
}
