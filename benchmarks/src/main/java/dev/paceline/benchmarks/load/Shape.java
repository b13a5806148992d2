package dev.paceline.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.benchmarks.harness.Workspace;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** Generated tables that each strain another part of a CSV reader. Each has a column "n". */
enum Shape {
  /** Line breaks in quotes, which a parallel reader must not take for the ends of rows. */
  QUOTED {
    @Override
    void write(Path table) throws IOException {
      writeRows(
          Files.newOutputStream(table.resolve("part.csv")),
          "n,note,price",
          3_000_000,
          n ->
              n
                  + ",\"Said \"\""
                  + n % 977
                  + "\"\", then:\n"
                  + n
                  + ",copied,3\nend\","
                  + n % 5000
                  + ".25");
    }
  },
  GZIP {
    @Override
    void write(Path table) throws IOException {
      writeRows(
          new GZIPOutputStream(Files.newOutputStream(table.resolve("part.csv.gz"))),
          HEADER,
          3_000_000,
          Shape::usualRow);
    }
  },
  WIDE {
    @Override
    void write(Path table) throws IOException {
      writeRows(
          Files.newOutputStream(table.resolve("part.csv")),
          "n," + join(column -> "c" + column),
          4_000,
          n -> n + "," + join(column -> Integer.toString((n + 1) * column % 9973)));
    }

    private static String join(IntFunction<String> field) {
      return IntStream.range(1, 5000).mapToObj(field).collect(Collectors.joining(","));
    }
  },
  SMALL_FILES {
    @Override
    void write(Path table) throws IOException {
      for (int file = 0; file < 10_000; file++) {
        int first = 100 * file;
        writeRows(
            Files.newOutputStream(table.resolve(file + ".csv")),
            HEADER,
            100,
            n -> usualRow(first + n));
      }
    }
  };

  private static final String HEADER = "n,day,shop,price,code";

  abstract void write(Path table) throws IOException;

  /** A folder whose sub-folder "t" is the table. */
  Path folder() throws IOException {
    return Workspace.generatedOnce(
        Workspace.target("data/load-" + label()),
        empty -> write(Files.createDirectory(empty.resolve("t"))));
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static String usualRow(int n) {
    return n
        + ","
        + LocalDate.ofEpochDay(19_000 + n % 700)
        + ",shop "
        + n % 41
        + ","
        + n * 7L % 9000
        + ".5,X"
        + n * 7919L % 1_000_003;
  }

  private static void writeRows(OutputStream file, String header, int rows, IntFunction<String> row)
      throws IOException {
    try (OutputStream out = new BufferedOutputStream(file)) {
      for (int n = -1; n < rows; n++) {
        out.write(((n < 0 ? header : row.apply(n)) + "\n").getBytes(UTF_8));
      }
    }
  }
}
