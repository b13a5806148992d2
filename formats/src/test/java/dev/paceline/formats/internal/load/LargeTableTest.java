package dev.paceline.formats.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ColumnStatistics;
import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.lineage.Cancellation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of many chunks, columns or files. */
class LargeTableTest {
  private static final int ROWS = 150_000;
  private static final List<String> COLOURS = List.of("red", "green", "blue");

  @RegisterExtension final Folder folder = new Folder();

  private static String rows(String header, IntFunction<String> row) {
    return IntStream.range(0, ROWS)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  private static String usualRows() {
    return rows(
        "id,shuffled,nearly,colour,name",
        n ->
            n
                + ","
                + n * 7919L % ROWS
                + ","
                + (n == ROWS - 1 ? 5 : n)
                + ","
                + COLOURS.get((n + n / 1000) % 3)
                + ",name "
                + n * 31 % ROWS);
  }

  @Test
  void givesTheExecutorNarrowChunksOneDictionaryAndCertainStatistics() {
    Loaded table = folder.read(usualRows());
    List<Batch> batches =
        table.snapshot().data().chunks().stream()
            .map(chunk -> chunk.read(List.of(0, 3, 4)))
            .toList();

    assertThat(batches).hasSizeGreaterThan(1);
    for (Batch batch : batches) {
      assertThat(batch.column(0).sizeInBytes()).isLessThanOrEqualTo(4L * batch.rowCount());
      assertThat(batch.column(0).validity()).isNull();
      assertThat(((DictionaryColumn) batch.column(1)).dictionary())
          .isSameAs(((DictionaryColumn) batches.get(0).column(1)).dictionary());
      assertThat(batch.column(2)).isInstanceOf(TextColumn.class);
    }
    List<ColumnStatistics> statistics = table.snapshot().data().statistics();
    assertThat(statistics)
        .extracting(ColumnStatistics::unique)
        .startsWith(true, true, false, false);
    assertThat(statistics)
        .extracting(ColumnStatistics::ascending)
        .containsExactly(true, false, false, false, false);
    assertThat(table.statistics("colour").distinctCount()).isEqualTo(3);
    assertThat(table.statistics("name").distinctCount()).isBetween(ROWS * 9L / 10, (long) ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.csv", "t.gz"})
  void readsATableThatFitsNeitherMemoryNorCache(String name) throws IOException {
    String text = usualRows();
    folder.write(name, BytesTest.pack(name, text.getBytes(UTF_8)));
    folder.useCache(Optional.empty());
    folder.budget().setLimit(100_000);

    assertThat(folder.load(name).rows()).isEqualTo(text.replace(',', '|').lines().skip(1).toList());
    assertThat(folder.budget().used()).isLessThanOrEqualTo(100_000);
  }

  @Test
  void letsTheLastRowOverturnEveryGuess() {
    Loaded table =
        folder.read(
            rows("note,sparse,day,amount,code", n -> "\"plain\",,03/04/2024,\"1,234\",1.50")
                + "\"say \\\"hi\\\", twice\",2024-01-01,25/04/2024,\"7,5\",x\n");

    assertThat(table.rows().get(0)).isEqualTo("plain|null|2024-04-03|1.234|1.50");
    assertThat(table.rows().get(ROWS)).isEqualTo("say \"hi\", twice|2024-01-01|2024-04-25|7.500|x");
    assertThat(table.warnings()).contains("'x' in t.csv line " + (ROWS + 2));
  }

  @Test
  void countsLinesAcrossSplitsAndQuotedBreaks() {
    String text = rows("id,note", n -> n + (n < 1000 ? ",plain" : ",\"two\n3,lines\"")) + "1,2,3\n";

    assertThatThrownBy(() -> folder.read(text))
        .hasMessageContaining("line " + text.lines().count() + ":");
  }

  @Test
  void sendsAChunkToAnotherProcessWithoutItsValues() throws Exception {
    folder.write("t.csv", usualRows());
    Chunk chunk = folder.snapshot(folder.table("t.csv")).data().chunks().get(0);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(chunk);
    }
    folder.cache().clear();

    Chunk copy =
        (Chunk) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

    assertThat(bytes.size()).isLessThan(10_000);
    assertThat(JavaValues.get(copy.read(List.of(3)).column(0), DataType.VARCHAR, 1))
        .isEqualTo("green");
  }

  @Test
  void reportsProgressAndStopsWhenCancelled() {
    long size = folder.write("t.csv", usualRows()).toFile().length();
    Cancellation cancellation = new Cancellation();
    List<Long> heard = new CopyOnWriteArrayList<>();
    LoadSettings cancelling =
        new LoadSettings(
            Optional.empty(),
            (location, done, total) -> {
              heard.add(done);
              cancellation.cancel();
            });

    assertThatThrownBy(
            () -> cancellation.run(() -> folder.loader().load(folder.table("t.csv"), cancelling)))
        .isInstanceOfSatisfying(
            QueryException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.CANCELLED));
    assertThat(heard).isSorted().hasSizeGreaterThan(1).endsWith(size);
    assertThat(folder.snapshot(folder.table("t.csv")).data().rowCount()).isEqualTo(ROWS);
  }

  @Test
  void peeksAtALargeFileWithoutParsingIt() {
    folder.write("t.csv", rows("n,text", n -> n + "," + "x".repeat(120)) + "0.5,y\n");

    assertThat(folder.loader().peek(folder.table("t.csv"), folder.settings()).types())
        .containsExactly(DataType.BIGINT, DataType.VARCHAR);
    assertThat(folder.parsedBytes()).isZero();
    Schema exact = folder.snapshot(folder.table("t.csv")).data().schema();
    assertThat(folder.loader().peek(folder.table("t.csv"), folder.settings())).isEqualTo(exact);
  }

  @Test
  void readsFiveThousandColumns() {
    IntFunction<String> row =
        n ->
            IntStream.range(0, 5000)
                .mapToObj(c -> n < 0 ? "c" + c : c % 2 == 0 ? "" + (n + c) : "x" + n)
                .collect(Collectors.joining(","));
    folder.write("t.csv", IntStream.range(-1, 40).mapToObj(row).collect(Collectors.joining("\n")));
    folder.snapshot(folder.table("t.csv"));
    folder.restart();

    Loaded table = folder.load("t.csv");

    assertThat(table.names()).hasSize(5000);
    assertThat(table.rows().get(39)).isEqualTo(row.apply(39).replace(',', '|'));
  }

  @Test
  void refusesMoreColumnsOrLongerRowsThanItsLimits() {
    String longField = "x".repeat(20 << 20);

    assertThat(folder.read("n,text\n1,\"" + longField + "\"\n2,y\n").column("text"))
        .isEqualTo(List.of(longField, "y"));
    assertThatThrownBy(() -> folder.read("n,text\n1,a\n2," + longField.repeat(2)))
        .hasMessageContaining("line 3: the row is longer than the limit of 32 MB");
    assertThatThrownBy(() -> folder.read("c,".repeat(100_001) + "\n"))
        .hasMessageContaining("line 1: the row has more than the limit of 100,000 columns");
  }

  @Test
  @Tag("slow")
  void readsTenThousandSmallFiles() {
    IntStream.range(0, 10_000)
        .forEach(
            n ->
                folder.write(
                    "t/%05d.csv".formatted(n), "n,colour\n" + n + "," + COLOURS.get(n % 3) + "\n"));
    folder.snapshot(folder.table("t"));
    folder.restart();

    Loaded table = folder.load("t");

    assertThat(folder.parsedBytes()).isZero();
    assertThat(table.column("n"))
        .isEqualTo(IntStream.range(0, 10_000).mapToObj(Integer::toString).toList());
    assertThat(table.snapshot().data().chunks()).hasSize(1);
  }

  /** Run in a small heap by the next test. */
  public static void main(String[] arguments) {
    try (RddContext context = RddContext.local(4);
        TableLoader loader = new TableLoader(context)) {
      loader.load(
          TableDefinition.of(Path.of(""), arguments[0]),
          new LoadSettings(Optional.empty(), LoadListener.NONE));
    } catch (QueryException e) {
      System.out.println(e.getMessage());
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {0, 900})
  void namesTheLineOfAnUnclosedQuoteInAGigabyteWithinASmallHeap(int afterMegabytes)
      throws Exception {
    byte[] megabyte = ("12345,2024-01-01," + "t".repeat(82) + "\n").repeat(10_000).getBytes(UTF_8);
    Path file = folder.write("t.csv", "id,day,note\n");
    try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
      for (int written = 0; written < 1000; written++) {
        out.write(
            written == afterMegabytes ? "1,2024-01-01,\"open\n".getBytes(UTF_8) : new byte[0]);
        out.write(megabyte);
      }
    }
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

    Process child =
        new ProcessBuilder(
                java,
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName(),
                file.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .contains(
            "t.csv line "
                + (2 + afterMegabytes * 10_000)
                + ": a quoted field opens here and is not closed");
  }
}
