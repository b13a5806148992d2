package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.cache.ColumnTarget;
import dev.paceline.formats.internal.cache.StoredChunk;
import dev.paceline.formats.internal.source.FileStamp;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.formats.internal.testing.InTurn;
import dev.paceline.formats.internal.text.ArrayPool;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;

/** The scanner must agree with Commons CSV wherever its input is cut. */
class ScannerPropertyTest {
  private static final List<String> DELIMITERS = List.of(",", ";", "\t", "|", "::", "\u00a6");
  private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r");
  private static final List<String> PIECES =
      List.of(
          "a",
          "bc",
          " ",
          "\"",
          "\"\"",
          "\n",
          "\r",
          "\r\n",
          ",",
          ";",
          "\t",
          "|",
          "\\",
          "é",
          "語",
          "🍜",
          "#",
          "x".repeat(70));

  @Property(tries = 80, seed = "1")
  void agreesWithCommonsCsvForASplitAtEveryOffset(@ForAll long seed) throws IOException {
    try (Example example = new Example(new Random(seed))) {
      for (long cut = 1; cut < example.bytes.length; cut++) {
        example.check(example.job.scanInSplits(new InTurn(), List.of(cut)));
      }
      example.check(
          example.job.scanInSplits(
              new InTurn(), LongStream.range(1, example.bytes.length).boxed().toList()));
    }
  }

  @Property(tries = 80, seed = "2")
  void agreesWithCommonsCsvForEverySizeOfBuffer(@ForAll long seed) throws IOException {
    try (Example example = new Example(new Random(seed))) {
      for (int capacity = 1; capacity <= example.bytes.length; capacity++) {
        Scanner scanner =
            new Scanner(
                example.plan,
                new ByteArrayInputStream(example.bytes),
                0,
                FooterFinder.NONE,
                capacity,
                new ArrayPool());
        example.check(scanner.scan(Long.MAX_VALUE, ChunkLimits.NONE, example.store));
      }
    }
  }

  /** A random file, and what Commons CSV makes of it. */
  private static final class Example implements AutoCloseable {
    final Path file = Files.createTempFile("paceline-test", ".csv");
    final byte[] bytes;
    final ChunkStore store =
        new ChunkStore(
            new ColumnMemory(new MemoryBudget(1 << 30)).newArea(), null, new AtomicLong());
    final ScanPlan plan;
    final ScanJob job;
    final int width;
    final String text;
    final List<List<String>> expected = new ArrayList<>();

    Example(Random random) throws IOException {
      String delimiter = pick(random, DELIMITERS);
      boolean backslash = random.nextInt(4) == 0;
      width = 1 + random.nextInt(4);
      StringBuilder rows = new StringBuilder();
      for (int row = random.nextInt(7); row >= 0; row--) {
        Stream<String> fields = Stream.generate(() -> field(random, delimiter, backslash));
        rows.append(fields.limit(1 + random.nextInt(width)).collect(Collectors.joining(delimiter)));
        rows.append(row > 0 || random.nextBoolean() ? pick(random, LINE_ENDS) : "");
      }
      text = rows.toString();
      bytes = text.getBytes(UTF_8);
      Files.write(file, bytes);
      parseWithCommons(delimiter, backslash);
      plan = plan(delimiter, backslash ? "\\" : "\"");
      job = new ScanJob(plan, new ChunkLimits(4, 1000, 1 << 20), store, ReadProgress.NONE, 0);
    }

    private void parseWithCommons(String delimiter, boolean backslash) throws IOException {
      // In this quote mode the parser tells a quoted empty field from an absent one.
      CSVFormat format =
          CSVFormat.RFC4180
              .builder()
              .setDelimiter(delimiter)
              .setEscape(backslash ? Character.valueOf('\\') : null)
              .setQuoteMode(QuoteMode.ALL_NON_NULL)
              .get();
      for (CSVRecord record : CSVParser.parse(text, format)) {
        List<String> row = Arrays.asList(Arrays.copyOf(record.values(), width));
        if (row.stream().anyMatch(Objects::nonNull)) {
          expected.add(row);
        }
      }
    }

    private ScanPlan plan(String delimiter, String escape) throws IOException {
      Map<String, String> given =
          Map.of(
              "delimiter",
              delimiter,
              "quote",
              "\"",
              "escape",
              escape,
              "header",
              "false",
              "trim",
              "none",
              "skip_footer",
              "0",
              "all_varchar",
              "true",
              "names",
              String.join(",", Collections.nCopies(width, "c")));
      SourceFile source = new SourceFile(file.toUri().toString(), "t.csv", FileStamp.of(file));
      return CsvReader.readStart(source, CsvOptions.of(given, List.of())).plan();
    }

    void check(Scan scan) {
      List<Integer> all = IntStream.range(0, width).boxed().toList();
      List<ColumnTarget> targets =
          Collections.nCopies(width, new ColumnTarget(DataType.VARCHAR, null));
      List<List<Object>> rows = new ArrayList<>();
      for (StoredChunk chunk : scan.chunks()) {
        List<Column> columns = store.read(chunk, new ChunkRescanner(plan), all, targets);
        for (int row = 0; row < chunk.rows(); row++) {
          int at = row;
          rows.add(
              columns.stream()
                  .map(column -> JavaValues.get(column, DataType.VARCHAR, at))
                  .toList());
        }
      }
      assertThat(scan.incidents().faults()).as(text).isEmpty();
      assertThat(rows).as(text).isEqualTo(expected);
      assertThat(scan.lines()).as(text).isEqualTo(text.lines().count());
    }

    @Override
    public void close() throws IOException {
      Files.delete(file);
    }
  }

  private static String field(Random random, String delimiter, boolean backslash) {
    String value =
        Stream.generate(() -> pick(random, PIECES))
            .limit(random.nextInt(5))
            .collect(Collectors.joining());
    boolean mayBeBare =
        !value.startsWith("\"")
            && (value.isEmpty() || !value.isBlank())
            && Stream.of(delimiter, "\r", "\n", backslash ? "\\" : "\n").noneMatch(value::contains);
    if (mayBeBare && random.nextInt(3) > 0) {
      return value;
    }
    return '"'
        + (backslash
            ? value.replace("\\", "\\\\").replace("\"", "\\\"")
            : value.replace("\"", "\"\""))
        + '"';
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
