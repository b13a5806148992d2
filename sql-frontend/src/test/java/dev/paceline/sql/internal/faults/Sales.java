package dev.paceline.sql.internal.faults;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Two small tables as CSV, with nulls, repetitive and free text, and one very common key. */
final class Sales {
  static final int ROWS = 24_000;

  private Sales() {}

  static void writeTo(Path folder) throws IOException {
    Random random = new Random(1);
    StringBuilder sales = new StringBuilder("id,customer,region,amount,note\n");
    for (int id = 0; id < ROWS; id++) {
      sales
          .append(id)
          .append(',')
          .append(id % 4 == 0 ? 7 : random.nextInt(ROWS / 2))
          .append(",region ")
          .append(random.nextInt(9))
          .append(',')
          .append(id % 50 == 0 ? "" : random.nextInt(100_000))
          .append(",note ")
          .append(Long.toHexString(random.nextLong()))
          .append('\n');
    }
    StringBuilder customers = new StringBuilder("customer,name\n");
    for (int customer = 0; customer < ROWS / 2; customer += 1 + random.nextInt(2)) {
      customers
          .append(customer)
          .append(",name ")
          .append(Long.toHexString(random.nextLong()))
          .append('\n');
    }
    Files.writeString(folder.resolve("sales.csv"), sales);
    Files.writeString(folder.resolve("customers.csv"), customers);
  }

  /** The names of the files in a folder and below, hidden ones included. */
  static List<String> filesUnder(Path folder) throws IOException {
    try (Stream<Path> walk = Files.walk(folder)) {
      return walk.filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString())
          .toList();
    }
  }
}
