package dev.paceline.rdd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.function.Function0;
import dev.paceline.rdd.task.JobFailedException;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import dev.paceline.rdd.testing.SharedRddContext;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(SharedRddContext.class)
class SourcesTest {
  private record Reading(String place, double value, LocalDate day) implements Serializable {}

  private record Greetings() implements Source<String, String> {
    @Override
    public List<String> splits() {
      return List.of("north", "south");
    }

    @Override
    public Iterator<String> read(TaskContext task, String host) {
      return List.of("from " + host).iterator();
    }

    @Override
    public List<String> preferredLocations(String host) {
      return List.of(host);
    }
  }

  @TempDir Path folder;
  private final RddContext context;

  SourcesTest(RddContext context) {
    this.context = context;
  }

  private String write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    try (OutputStream raw = Files.newOutputStream(file);
        OutputStream out = name.endsWith(".gz") ? new GZIPOutputStream(raw) : raw) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return file.toString();
  }

  @Test
  @InOneJvm("Runs thousands of tasks")
  void everyCutOfAFileGivesTheSameLines() throws IOException {
    SplittableRandom random = new SplittableRandom(4);
    List<String> pieces = List.of("\n", "\r\n", "\r", "é", "日本", "\t", "a", "long enough word");
    for (int round = 0; round < 40; round++) {
      String text = random.ints(round, 0, 8).mapToObj(pieces::get).collect(Collectors.joining());
      String file = write("t.txt", round % 3 == 0 ? "\ufeff" + text : text);
      for (int partitions : new int[] {1, 2, 7, 500}) {
        assertThat(context.textFile(file, partitions).collect()).isEqualTo(text.lines().toList());
      }
    }
  }

  @Test
  void linesMayCrossAndOutgrowTheBuffer() throws IOException {
    String text = "x".repeat(65_535) + "\r\n" + "y".repeat(300_000) + "\r" + "z".repeat(65_536);
    for (int partitions = 1; partitions < 5; partitions++) {
      Rdd<String> lines = context.textFile(write("t.txt", text), partitions);
      assertThat(lines.getNumPartitions()).isEqualTo(partitions);
      assertThat(lines.collect()).isEqualTo(text.lines().toList());
    }
  }

  @Test
  void pathsMayBeFoldersGlobsListsAndUris() throws IOException {
    String a = write("logs/a.txt", "a");
    String b = write("logs/b.txt.gz", "b1\nb2\n");
    write("logs/old/c.txt", "c");
    write("logs/_SUCCESS", "hidden");
    write("logs/.a.crc", "hidden");
    String odd = write("odd [1],x.txt", "odd");

    assertThat(lines(folder + "/logs")).containsExactly("a", "b1", "b2", "c");
    assertThat(lines(folder + "/l*/*.txt")).containsExactly("a");
    assertThat(lines(folder + "/logs/{a.txt,old}," + b)).containsExactly("a", "c", "b1", "b2");
    assertThat(lines(b + ", " + a)).containsExactly("b1", "b2", "a");
    assertThat(lines(odd)).isEqualTo(lines(Path.of(odd).toUri().toString())).containsExactly("odd");
    assertThat(context.textFile(b, 9).getNumPartitions()).isEqualTo(1);
    assertThat(context.wholeTextFiles(a + "," + b).collect())
        .containsExactly(Pair.of(a, "a"), Pair.of(b, "b1\nb2\n"));
  }

  private List<String> lines(String path) {
    return context.textFile(path).collect();
  }

  @Test
  @Tag("one-jvm") // The cluster's tests may have that module.
  void anotherStoreNeedsItsModule() {
    assertThatThrownBy(() -> lines("hdfs://127.0.0.1:1/a"))
        .hasMessageContaining("needs the module hadoop-io");
  }

  @Test
  void badPathsAndFilesAreNamed() throws IOException {
    Rdd<String> missing = context.textFile(folder + "/*.csv");
    assertThatThrownBy(missing::count)
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll("textFile at SourcesTest.java", "*.csv: no such file");
    assertThatThrownBy(() -> lines("")).hasMessageContaining("A path is empty");
    assertThatThrownBy(() -> lines(write("a.bz2", ""))).hasMessageContaining("Unpack it first");

    Path cut = Path.of(write("cut.gz", "line\n".repeat(999)));
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 30));
    assertThatThrownBy(() -> lines(cut.toString())).hasMessageContaining(cut + ": it is cut off");

    Rdd<String> shrinking = context.textFile(write("s.txt", "one\ntwo"));
    assertThat(shrinking.count()).isEqualTo(2);
    write("s.txt", "one");
    assertThatThrownBy(shrinking::count).hasMessageContaining("shrunk");
  }

  @Test
  void savingWritesAPartForEachPartitionDespiteRetries() throws IOException {
    Path out = folder.resolve("new/out");
    Fixtures.failing(context.range(0, 2, 1, 3).keyBy(n -> "é"), 1).saveAsTextFile(out.toString());
    assertThat(Fixtures.filesUnder(folder))
        .extracting(file -> out.relativize(file).toString())
        .containsExactly("_SUCCESS", "part-00000", "part-00001", "part-00002");
    assertThat(lines(out.toString())).containsExactly("(é,0)", "(é,1)");
  }

  @Test
  void savingRefusesAnExistingPathAndLeavesNothingWhenItFails() {
    assertThatThrownBy(() -> context.range(0, 1).saveAsTextFile(folder.toString()))
        .hasCauseInstanceOf(FileAlreadyExistsException.class)
        .hasMessageContaining(folder + ": it exists already");
    assertThatThrownBy(() -> context.range(-9, 1).map(n -> 1 / n).saveAsObjectFile(folder + "/out"))
        .isInstanceOf(JobFailedException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void objectFilesAreReadByAContextWithOtherSettings(boolean java) throws IOException {
    List<Reading> readings =
        IntStream.range(0, 9000)
            .mapToObj(i -> new Reading("p" + i, i, LocalDate.ofEpochDay(i)))
            .toList();
    RddConfig config = Fixtures.twoThreads().withCompression().withKryoClasses(Reading.class);
    String out = folder + "/out";
    try (RddContext writer = RddContext.create(java ? config.withJavaSerialization() : config)) {
      writer.parallelize(readings, 2).saveAsObjectFile(out);
    }
    assertThat(context.objectFile(out).collect()).isEqualTo(readings);
    assertThat(context.objectFile(out, 9).collect()).isEqualTo(readings);

    Path part = Path.of(out, "part-00001");
    byte[] bytes = Files.readAllBytes(part);
    Files.write(part, Arrays.copyOf(bytes, bytes.length - 4));
    assertThatThrownBy(context.objectFile(out)::count).hasMessageContaining("cut off");
    bytes[99] ^= 1;
    Files.write(part, bytes);
    assertThatThrownBy(context.objectFile(out)::count).hasMessageContaining("damaged at byte 7");
    assertThatThrownBy(context.objectFile(write("t.txt", "plain text"))::count)
        .hasMessageContaining("not written by");
  }

  @Test
  @InOneJvm("Looks at its tasks' connections")
  void jdbcDividesTheKeysAndClosesItsConnections() throws SQLException {
    List<Connection> opened = new CopyOnWriteArrayList<>();
    Function0<Connection> connect =
        () -> {
          Connection connection = DriverManager.getConnection("jdbc:duckdb:");
          opened.add(connection);
          return connection;
        };
    String sql = "SELECT id FROM range(100) t(id) WHERE id BETWEEN ? AND ? ORDER BY id";
    assertThat(context.jdbc(connect, sql, 3, 9, 3, row -> row.getInt(1)).glom().collect())
        .containsExactly(List.of(3, 4), List.of(5, 6), List.of(7, 8, 9));
    assertThat(context.jdbc(connect, sql, Long.MIN_VALUE, Long.MAX_VALUE, 2, row -> 1).count())
        .isEqualTo(100);
    assertThat(context.jdbc(connect, sql, 0, 99, 1, row -> row.getInt(1)).first()).isZero();
    for (Connection connection : opened) {
      assertThat(connection.isClosed()).isTrue();
    }
    assertThatThrownBy(() -> context.jdbc(connect, "SELECT 1", 0, 1, 1, row -> 1))
        .hasMessageContaining("needs two ?");
  }

  @Test
  void ownSourceTellsItsPreferredLocations() {
    Rdd<String> greetings = context.source(new Greetings());
    assertThat(greetings.collect()).containsExactly("from north", "from south");
    assertThat(greetings.map(String::length).preferredLocations(1)).containsExactly("south");
    assertThat(greetings.coalesce(1).preferredLocations(0)).containsExactly("north", "south");
    assertThat(greetings.repartition(1).preferredLocations(0)).isEmpty();
  }
}
