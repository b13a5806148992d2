package dev.paceline.formats.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.cache.ChunkStore;
import dev.paceline.formats.internal.cache.ColumnMemory;
import dev.paceline.formats.internal.csv.ChunkLimits;
import dev.paceline.formats.internal.csv.CsvFile;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.csv.CsvReader;
import dev.paceline.formats.internal.csv.SplitRunner;
import dev.paceline.formats.internal.source.FileStamp;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.testing.InTurn;
import dev.paceline.formats.internal.testing.Loaded;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Jazzer's entry into detection and scanning. Any bytes must give a clear error, or a table that
 * keeps its promises and is the same whether it is scanned whole, in tiny splits, or again from its
 * text after the memory was lost.
 */
public final class CsvFuzzTarget {
  private static final List<Map<String, String>> OPTIONS =
      List.of(
          Map.of(),
          Map.of("skip_footer", "0"),
          Map.of("skip_footer", "0", "on_error", "skip"),
          Map.of("skip_footer", "0", "delimiter", "||", "line_end", "crlf", "trim", "both"),
          Map.of("skip_footer", "0", "encoding", "utf-8", "comment", "#", "on_error", "skip"),
          Map.of("skip_footer", "1", "skip", "1", "null_values", "x", "date_format", "%d%m%y"),
          Map.of(
              "skip_footer",
              "0",
              "on_error",
              "skip",
              "names",
              "a,b,c",
              "types",
              "a DECIMAL(5,2), b DATE, c DOUBLE"));
  private static final ChunkLimits LARGE = ChunkLimits.within(1 << 30, 1);
  private static final ChunkLimits TINY = new ChunkLimits(3, 1000, 256);

  private static Path file;

  private CsvFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (file == null) {
      file = Files.createTempFile("paceline-fuzz", ".csv");
      file.toFile().deleteOnExit();
    }
    Files.write(file, input);
    TableFile listed = new TableFile(file.toUri().toString(), "t.csv", FileStamp.of(file));
    CsvOptions options = CsvOptions.of(OPTIONS.get(input.length % OPTIONS.size()), List.of());
    assertThat(read(listed, options, TINY, new InTurn()))
        .isEqualTo(read(listed, options, LARGE, null));
  }

  private static List<Object> read(
      TableFile listed, CsvOptions options, ChunkLimits limits, SplitRunner runner) {
    ColumnMemory memory = new ColumnMemory(new MemoryBudget(1 << 30));
    ChunkStore store = new ChunkStore(memory.newArea(), null, new AtomicLong());
    CsvReader reader = new CsvReader(options, limits, store, ReadProgress.NONE, runner);
    TableColumns columns;
    try {
      columns = columnsOf(new ParsedFile(listed, reader.read(listed.source()), store));
      while (!columns.misspelledIn(0).isEmpty()) {
        CsvFile again = reader.reread(columns.files().get(0).csv(), columns.misspelledIn(0));
        columns = columnsOf(new ParsedFile(listed, again, store));
      }
    } catch (QueryException e) {
      assertThat(e.getMessage()).contains("t.csv");
      return List.of("refused");
    }
    Loaded table = Loaded.of(Snapshots.of("t.csv", columns, List.of(), options));
    table.snapshot().data().chunks().forEach(chunk -> checkUtf8(chunk, table.names().size()));
    memory.close();
    assertThat(Loaded.checkedRows(table.snapshot().data())).isEqualTo(table.values());
    return List.of(table.names(), table.types(), table.rows(), table.rejected());
  }

  private static TableColumns columnsOf(ParsedFile parsed) {
    return TableColumns.of(List.of(parsed), parsed.csv().plan().options());
  }

  private static void checkUtf8(Chunk chunk, int width) {
    for (Column column : chunk.read(IntStream.range(0, width).boxed().toList()).columns()) {
      if ((column instanceof DictionaryColumn codes ? codes.dictionary() : column)
          instanceof TextColumn texts) {
        for (int row = 0; row < texts.length(); row++) {
          byte[] stored =
              Arrays.copyOfRange(texts.bytes(), texts.offsets()[row], texts.offsets()[row + 1]);
          assertThat(Arrays.equals(texts.getString(row).getBytes(UTF_8), stored)).isTrue();
        }
      }
    }
  }
}
