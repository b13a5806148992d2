package dev.paceline.benchmarks.rdd;

import dev.paceline.benchmarks.harness.Workspace;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongFunction;

/** The seeded input files of the races. */
final class RddData {
  /** With its line break, a record is 100 bytes. */
  static final int RECORD_CHARS = 99;

  private static final int VOCABULARY = 100_000;
  private static final int TEXT_BYTES = 100_000_000;
  private static final int WORDS_PER_LINE = 12;

  private RddData() {}

  static Path forJobs() throws IOException {
    return Workspace.generatedOnce(Workspace.target("data/rdd"), RddData::writeJobInputs);
  }

  /** Returns a folder with one file of records of random letters. */
  static Path records(long count) throws IOException {
    return Workspace.generatedOnce(
        Workspace.target("data/rdd-records-" + count),
        folder -> {
          SplittableRandom random = new SplittableRandom(1);
          writeLines(folder.resolve("records.txt"), count, i -> letters(random, RECORD_CHARS));
        });
  }

  private static void writeJobInputs(Path folder) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    writeText(folder.resolve("text.txt"), random);
    writeLines(folder.resolve("readings.txt"), 10_000_000, i -> pair(random, 100_000, 1_000_000));
    writeLines(folder.resolve("orders.txt"), 4_000_000, i -> pair(random, 400_000, 1_000_000));
    writeLines(folder.resolve("customers.txt"), 400_000, i -> i + " " + random.nextInt(1_000_000));
    writeLines(
        folder.resolve("unsorted.txt"), 4_000_000, i -> pair(random, Long.MAX_VALUE, 1_000_000));
    writeLines(folder.resolve("links.txt"), 1_000_000, i -> pair(random, 100_000, 100_000));
  }

  /** Writes words whose frequency falls with their rank, as in a natural language. */
  private static void writeText(Path file, SplittableRandom random) throws IOException {
    String[] words = new String[VOCABULARY];
    Arrays.setAll(words, rank -> letters(random, random.nextInt(2, 10)));
    try (Writer out = Files.newBufferedWriter(file)) {
      for (long written = 0, count = 1; written < TEXT_BYTES; count++) {
        String word = words[(int) Math.pow(VOCABULARY, random.nextDouble()) - 1];
        out.write(word);
        out.write(count % WORDS_PER_LINE == 0 ? '\n' : ' ');
        written += word.length() + 1;
      }
    }
  }

  private static void writeLines(Path file, long count, LongFunction<String> line)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      for (long i = 0; i < count; i++) {
        out.write(line.apply(i));
        out.write('\n');
      }
    }
  }

  private static String pair(SplittableRandom random, long keys, long values) {
    return random.nextLong(keys) + " " + random.nextLong(values);
  }

  private static String letters(SplittableRandom random, int length) {
    char[] letters = new char[length];
    for (int i = 0; i < length; i++) {
      letters[i] = (char) ('a' + random.nextInt(26));
    }
    return new String(letters);
  }
}
