package dev.paceline.examples;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Runs an example as a user would. */
final class Printed {
  private Printed() {}

  /** Returns the lines that a main method prints. */
  static List<String> by(Consumer<String[]> main, Object... args) {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      main.accept(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    } finally {
      System.setOut(console);
    }
    return printed.toString(StandardCharsets.UTF_8).lines().toList();
  }

  /** Returns the number that follows {@code prefix} on the first line to start with it. */
  static long numberAfter(String prefix, List<String> lines) {
    String line = lines.stream().filter(each -> each.startsWith(prefix)).findFirst().orElseThrow();
    return Long.parseLong(line.substring(prefix.length()).replaceFirst("\\D.*", ""));
  }
}
