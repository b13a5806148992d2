package dev.paceline.formats.internal.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.columnar.internal.Column;
import dev.paceline.formats.internal.cache.CacheEntry;
import dev.paceline.formats.internal.cache.ColumnCache;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parsing each file only once, and never giving a stale answer. */
class CacheTest {
  private static final String TEXT = "Title\n\nid,day,note\n1,03/04/2024,a\n2,05/06/2024,\n";
  private static final List<String> ROWS = List.of("1|2024-03-04|a", "2|2024-05-06|null");

  @RegisterExtension final Folder folder = new Folder();

  @Test
  void givesTheSameSnapshotWhileNothingChanges() {
    Snapshot first = folder.read(TEXT).snapshot();

    assertThat(folder.snapshot(folder.table("t.csv"))).isSameAs(first);
  }

  @Test
  void servesANewProcessWithTheSameRowsStatisticsAndWarnings() {
    Loaded parsed = folder.read(TEXT + "3,,b,extra\n", "on_error", "skip");
    folder.restart();

    Loaded cached = folder.load("t.csv", "on_error", "skip");

    assertThat(folder.parsedBytes()).isZero();
    assertThat(cached.rows()).isEqualTo(ROWS);
    assertThat(cached.snapshot().data().statistics())
        .isEqualTo(parsed.snapshot().data().statistics());
    assertThat(cached.warnings())
        .isEqualTo(parsed.warnings())
        .contains("title", "\"day\"", "skipped 1 row");
    assertThat(cached.rejected()).isEqualTo(parsed.rejected());
    assertThat(cached.snapshot().dialect()).isEqualTo(parsed.snapshot().dialect());
  }

  @Test
  void readsFromTheCacheOnlyTheColumnsThatAreAskedFor() throws IOException {
    folder.read(TEXT);
    folder.restart();
    Chunk chunk = folder.snapshot(folder.table("t.csv")).data().chunks().get(0);
    assertThat(folder.budget().used()).isZero();
    Files.delete(folder.path("t.csv"));

    Column ids = chunk.read(List.of(0)).column(0);
    long afterOne = folder.budget().used();

    assertThat(chunk.read(List.of(2, 0)).column(1)).isSameAs(ids);
    assertThat(folder.budget().used()).isGreaterThan(afterOne);
    folder.loader().forget(folder.table("t.csv"));
    assertThat(folder.budget().used()).isZero();
  }

  @Test
  void showsEveryChangeEvenToTheSameSizeAndTime() throws IOException {
    FileTime time = FileTime.from(Instant.parse("2024-01-01T00:00:00Z"));
    for (int value = 0; value < 10; value++) {
      Files.setLastModifiedTime(folder.write("t.csv", "n\n" + value + "\n"), time);
      if (value % 3 == 0) {
        folder.restart();
      }

      assertThat(folder.load("t.csv").rows()).containsExactly(Integer.toString(value));
    }
    assertThat(cacheFiles(".arrow")).hasSize(1);
  }

  @Test
  void parsesOnlyTheFilesThatWereAddedOrChanged() throws IOException {
    folder.write("t/1.csv", "n\n1\n");
    folder.write("t/2.csv", "n\n2\n");
    folder.load("t");

    folder.write("t/3.csv", "n\n3.5\n");
    assertThat(folder.load("t").rows()).containsExactly("1.0", "2.0", "3.5");
    assertThat(folder.parsedBytes()).isEqualTo(6);

    folder.restart();
    folder.write("t/2.csv", "n\n22\n");
    assertThat(folder.load("t").rows()).containsExactly("1.0", "22.0", "3.5");
    assertThat(folder.parsedBytes()).isEqualTo(5);

    Files.delete(folder.path("t/3.csv"));
    assertThat(folder.load("t").rows()).containsExactly("1", "22");
    assertThat(folder.parsedBytes()).isZero();
  }

  @Test
  void startsOverIfAFileChangesDuringItsParse() {
    folder.write("t.csv", "n\n1\n");
    AtomicBoolean changed = new AtomicBoolean();
    LoadListener changeOnce =
        (location, done, total) -> {
          if (!changed.getAndSet(true)) {
            folder.write("t.csv", "n\n2\n3\n");
          }
        };

    Snapshot snapshot =
        folder.loader().load(folder.table("t.csv"), new LoadSettings(Optional.empty(), changeOnce));

    assertThat(Loaded.of(snapshot).rows()).containsExactly("2", "3");
  }

  @Test
  void failsClearlyIfAFileKeepsChanging() {
    folder.write("t.csv", "n\n1\n");
    AtomicInteger rows = new AtomicInteger(1);
    LoadListener grow =
        (location, done, total) ->
            folder.write("t.csv", "n\n" + "1\n".repeat(rows.incrementAndGet()));

    assertThatThrownBy(
            () ->
                folder
                    .loader()
                    .load(folder.table("t.csv"), new LoadSettings(Optional.empty(), grow)))
        .hasMessageContaining("t.csv changed while it was being read");
  }

  @Test
  void neverMixesAChangedFileIntoAnOldSnapshot() {
    folder.useCache(Optional.empty());
    Snapshot old = folder.read("n\n1\n").snapshot();
    folder.write("t.csv", "n\n2\n");
    assertThat(Loaded.of(old).rows()).containsExactly("1");

    folder.budget().setLimit(1);

    assertThatThrownBy(() -> Loaded.of(old))
        .hasMessageContaining("t.csv changed while it was being read");
  }

  @ParameterizedTest
  @ValueSource(strings = {".arrow", "manifest"})
  void detectsAndRebuildsADamagedFile(String kind) throws IOException {
    folder.read(TEXT);
    Path file = cacheFiles(kind).get(0);
    byte[] sound = Files.readAllBytes(file);
    for (int at = 0; at < sound.length; at += 13) {
      byte[] damaged = sound.clone();
      damaged[at] ^= 0x10;
      Files.write(file, damaged);
      folder.loader().forget(folder.table("t.csv"));

      assertThat(folder.load("t.csv").rows()).isEqualTo(ROWS);
    }
    Files.write(file, Arrays.copyOf(sound, sound.length / 2));
    folder.restart();

    assertThat(folder.load("t.csv").rows()).isEqualTo(ROWS);
    assertThat(file).hasBinaryContent(sound);
  }

  @Test
  void listsAndClearsOnlyItsOwnEntries() throws IOException {
    folder.read(TEXT);
    Path foreign = Files.writeString(folder.cache().folder().resolve("notes.txt"), "keep");
    folder.restart();
    Snapshot running = folder.snapshot(folder.table("t.csv"));

    CacheEntry entry = folder.cache().list().get(0);

    assertThat(entry.source()).isEqualTo(folder.path("t.csv").toString());
    assertThat(entry.rows()).isEqualTo(2);
    assertThat(folder.cache().clear()).isEqualTo(entry.bytes()).isPositive();
    assertThat(folder.cache().list()).isEmpty();
    assertThat(foreign).exists();
    assertThat(Loaded.of(running).rows()).isEqualTo(ROWS);
  }

  @Test
  void evictsTheEntryThatWasUsedLongestAgo() {
    List.of("a.csv", "b.csv", "c.csv").forEach(name -> folder.write(name, TEXT));
    folder.load("a.csv");
    long bytes = folder.cache().list().get(0).bytes();
    folder.useCache(Optional.of(new ColumnCache(folder.cache().folder(), bytes * 5 / 2)));
    folder.load("b.csv");
    folder.restart();
    folder.load("a.csv");

    folder.load("c.csv");

    assertThat(folder.cache().list().stream().map(CacheEntry::source))
        .containsExactlyInAnyOrder(
            folder.path("a.csv").toString(), folder.path("c.csv").toString());
  }

  @Test
  void isPrivateToTheUserAndLeavesTheDataFolderAlone() throws IOException {
    assumeTrue(FileSystems.getDefault().supportedFileAttributeViews().contains("posix"));
    folder.read(TEXT);

    for (Path file : cacheFiles("")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .endsWith("------");
    }
    assertThat(folder.path("").toFile().list()).containsExactly("t.csv");
  }

  @Test
  void costsOnlySpeedIfItIsFullOrCannotBeWritten() throws IOException {
    Path cache = folder.cache().folder();
    folder.read(TEXT);
    Path entry = cacheFiles("manifest").get(0).getParent();
    folder.cache().clear();
    Files.writeString(entry, "a file where the entry's folder belongs");
    for (ColumnCache useless :
        List.of(
            new ColumnCache(cache, 1 << 20),
            new ColumnCache(cache, 1),
            new ColumnCache(entry, 1 << 20))) {
      folder.useCache(Optional.of(useless));
      folder.restart();
      folder.budget().setLimit(1);

      assertThat(folder.load("t.csv").rows()).isEqualTo(ROWS);
      assertThat(useless.list()).isEmpty();
    }
  }

  @Test
  void isSharedByLoadersThatWriteAndClearAtOnce() throws Exception {
    folder.write("t.csv", TEXT);
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      List<Future<List<String>>> results = new ArrayList<>();
      for (int i = 0; i < 60; i++) {
        boolean clears = i % 5 == 0;
        results.add(
            threads.submit(
                () -> {
                  try (TableLoader loader = new TableLoader(folder.context())) {
                    Snapshot snapshot = loader.load(folder.table("t.csv"), folder.settings());
                    if (clears) {
                      folder.cache().clear();
                    }
                    return Loaded.of(snapshot).rows();
                  }
                }));
      }
      for (Future<List<String>> result : results) {
        assertThat(result.get()).isEqualTo(ROWS);
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private List<Path> cacheFiles(String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder.cache().folder())) {
      return files.filter(file -> file.toString().endsWith(ending)).toList();
    }
  }
}
