package dev.paceline.server.internal.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.paceline.server.internal.notebook.Notebook.Kind;
import dev.paceline.server.internal.notebook.Notebook.Paragraph;
import dev.paceline.server.internal.notebook.NotebookStore.Stored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotebookStoreTest {
  @TempDir Path folder;
  private Path data;
  private NotebookStore store;

  @BeforeEach
  void makeFolders() throws IOException {
    data = Files.createDirectory(folder.resolve("data"));
    store = new NotebookStore(folder.resolve("notes"), Optional.of(data));
  }

  @Test
  void aChangeMustBuildOnTheLatestRevision() throws IOException {
    Stored first = store.create("ana", notebook("Café / sales", "SELECT 1"));
    Stored second = store.update("ana", first.id(), first.revision(), notebook("Mine", "SELECT 2"));

    assertThatThrownBy(
            () -> store.update("ana", first.id(), first.revision(), notebook("Late", "")))
        .isInstanceOf(NotebookStore.ConflictException.class);
    assertThat(store.read("ana", "cafe-sales")).contains(second);

    Files.writeString(
        folder.resolve("notes/ana/cafe-sales.notebook"), "LIMIT 1", StandardOpenOption.APPEND);
    assertThatThrownBy(
            () -> store.update("ana", first.id(), second.revision(), notebook("Late", "")))
        .isInstanceOf(NotebookStore.ConflictException.class);
  }

  @Test
  void ofManyWritersOfOneRevisionOneWins() {
    Stored first = store.create("ana", notebook("N", ""));

    long winners =
        IntStream.range(0, 8)
            .parallel()
            .filter(
                n ->
                    catchThrowable(
                            () ->
                                store.update(
                                    "ana", "n", first.revision(), notebook("N", "SELECT " + n)))
                        == null)
            .count();

    assertThat(winners).isEqualTo(1);
  }

  @Test
  void everyNameHasAFolderOfItsOwnWithinTheRoot() throws IOException {
    List<String> users = List.of("ana", "Ana", "..", ".", "zoë");
    users.forEach(user -> store.create(user, notebook(user, "")));

    for (String user : users) {
      assertThat(store.list(user)).extracting(NotebookStore.Listed::title).containsExactly(user);
    }
    try (Stream<Path> folders = Files.list(folder.resolve("notes"))) {
      assertThat(folders).hasSize(users.size()).allMatch(Files::isDirectory);
    }
  }

  @Test
  void aNotebookOfTheDataFolderIsCopiedAndNeverWritten() throws IOException {
    String original = NotebookFormat.write(notebook("Tour", "SELECT 1"));
    Files.writeString(data.resolve("tour.notebook"), original);
    Path outside = Files.writeString(folder.resolve("private.notebook"), original);
    Files.createSymbolicLink(data.resolve("link.notebook"), outside);

    store.update(
        "ana", "tour", store.read("ana", "tour").orElseThrow().revision(), notebook("Mine", ""));

    assertThat(data.resolve("tour.notebook")).hasContent(original);
    assertThat(store.list("ana")).extracting(NotebookStore.Listed::title).containsExactly("Mine");
    assertThat(store.list("bo")).extracting(NotebookStore.Listed::title).containsExactly("Tour");
    assertThat(store.read("bo", "link")).isEmpty();
    assertThat(store.delete("bo", "tour")).isFalse();
    assertThat(store.delete("ana", "tour")).isTrue();
    assertThat(store.read("ana", "tour").orElseThrow().shared()).isTrue();
  }

  @Test
  void aNotebookThatIsTooLargeLeavesTheFileAsItWas() {
    Stored first = store.create("ana", notebook("N", "SELECT 1"));

    assertThatThrownBy(
            () -> store.update("ana", "n", first.revision(), notebook("N", "x".repeat(3 << 20))))
        .hasMessageContaining("at most 2 MiB");
    assertThat(store.read("ana", "n")).contains(first);
  }

  private static Notebook notebook(String title, String sql) {
    return new Notebook(title, List.of(new Paragraph("p", Kind.SQL, sql, Map.of())));
  }
}
