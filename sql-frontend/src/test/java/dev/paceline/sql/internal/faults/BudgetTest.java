package dev.paceline.sql.internal.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.io.FaultPoint;
import dev.paceline.sql.Paceline;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.session.QueryControl;
import dev.paceline.sql.internal.session.Result;
import dev.paceline.sql.internal.session.Session;
import dev.paceline.sql.internal.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What happens at the limits of memory and of the disk. */
@Timeout(120)
class BudgetTest {
  private static final String LARGE =
      "SELECT range AS id, 'text ' || range AS text FROM range(100000)";

  @TempDir Path spill;
  private Engine engine;
  private Session session;

  @BeforeEach
  void open() {
    engine =
        Engine.inMemory(
            Map.of("memory_limit", "1MB", "spill_dir", spill.toString(), "threads", "2"));
    session = engine.newSession();
  }

  @AfterEach
  void close() {
    FaultPoint.inject(null);
    engine.close();
    assertThat(spill).isEmptyDirectory();
  }

  private List<String> run(String sql) {
    return Rows.of(session, sql).lines();
  }

  @Test
  void tableLargerThanMemoryMovesToPrivateFilesAndCanBeChanged() throws IOException {
    run("CREATE TABLE t AS " + LARGE);
    run("UPDATE t SET text = 'changed' WHERE id % 2 = 0");
    run("DELETE FROM t WHERE id >= 90000");

    assertThat(run("SELECT count(*), sum(id), count(*) FILTER (WHERE text = 'text ' || id) FROM t"))
        .containsExactly("90000|4049955000|45000");
    assertThat(Primitives.scratch(engine.context()).bytes()).isPositive();
    if (spill.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      for (String file : Sales.filesUnder(spill)) {
        assertThat(
                PosixFilePermissions.toString(Files.getPosixFilePermissions(spill.resolve(file))))
            .isEqualTo("rw-------");
      }
    }
    run("DROP TABLE t");
    assertThat(Primitives.scratch(engine.context()).bytes()).isZero();
  }

  @Test
  void keysAreCheckedInSeveralPassesWhenTheyDoNotFit() {
    run("CREATE TABLE t (id BIGINT PRIMARY KEY)");
    run("INSERT INTO t SELECT range * 7919 % 300007 FROM range(300000)");

    assertThatThrownBy(() -> run("INSERT INTO t VALUES (7919)"))
        .hasMessageContaining("(7919) would occur twice");
    assertThatThrownBy(() -> run("INSERT INTO t SELECT -1 - range % 299999 FROM range(300000)"))
        .hasMessageContaining("(-1) would occur twice");
    assertThatThrownBy(() -> run("INSERT INTO t SELECT -5 FROM range(300000)"))
        .hasMessageContaining("(-5) would occur twice");
    assertThat(run("SELECT count(*) FROM t")).containsExactly("300000");
  }

  @Test
  void quotaAndFullDiskNameTheWriterAndTheSettingAndOtherQueriesGoOn() {
    String sort = LARGE + " ORDER BY text";
    run("SET spill_limit = '10KB'");
    assertThatThrownBy(() -> run(sort))
        .hasMessageMatching("Memory is short, and the .+ cannot spill: .*spill_limit.*");

    run("SET spill_limit = '1GB'");
    FaultPoint.inject(
        (point, file) -> {
          throw new IOException("No space left on device");
        });
    assertThatThrownBy(() -> run(sort))
        .hasMessageContainingAll("cannot spill to " + spill, "No space left", "spill_dir");
    assertThat(run("SELECT count(*) FROM (" + LARGE + ")")).containsExactly("100000");

    FaultPoint.inject(null);
    assertThat(run(sort)).hasSize(100_000);
  }

  @Test
  void concurrentQueriesShareASmallBudgetWhileOneReaderStalls() {
    String query = "SELECT count(DISTINCT text) FROM (" + LARGE + ")";
    try (Result stalled =
        session.execute(LARGE + " ORDER BY text", List.of(), new QueryControl())) {
      stalled.next();
      List<CompletableFuture<List<String>>> answers =
          IntStream.range(0, 4)
              .mapToObj(
                  i ->
                      CompletableFuture.supplyAsync(
                          () -> Rows.of(engine.newSession(), query).lines(),
                          task -> new Thread(task).start()))
              .toList();
      answers.forEach(answer -> assertThat(answer.join()).containsExactly("100000"));
    }
  }

  @Test
  void neitherAUsersErrorNorAnExhaustedHeapIsRetried() {
    AtomicInteger calls = new AtomicInteger();
    try (Paceline db = Paceline.inMemory()) {
      db.registerFunction("word", Long.class, String.class, n -> "word " + calls.incrementAndGet());
      db.registerFunction(
          "hog",
          Long.class,
          Long.class,
          n -> {
            calls.incrementAndGet();
            return (long) new long[Integer.MAX_VALUE].length;
          });

      assertThatThrownBy(() -> db.sql("SELECT CAST(word(range) AS INT) FROM range(1)").rows())
          .hasMessageContaining("word 1");
      assertThatThrownBy(() -> db.sql("SELECT hog(range) FROM range(1)").rows())
          .hasMessageContaining("ran out of memory");
      assertThat(calls).hasValue(2);
      assertThat(db.sql("FROM range(3)").rows()).hasSize(3);
    }
  }
}
