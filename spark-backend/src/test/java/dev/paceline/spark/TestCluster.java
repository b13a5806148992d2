package dev.paceline.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.rdd.internal.remote.Masters;
import dev.paceline.sql.internal.settings.Setting;
import dev.paceline.sql.internal.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Starts {@code paceline cluster} before the first test that needs it, makes it the default master
 * of this JVM, and stops it after the last test. It has two workers with one core each.
 */
final class TestCluster implements BeforeAllCallback {
  private static final String MAIN = "dev.paceline.server.internal.cli.Main";

  /** These JVMs live too briefly for the optimizing compiler to pay. */
  private static final String BRIEF = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private record Running(Process process) implements AutoCloseable {
    @Override
    public void close() throws InterruptedException {
      List<ProcessHandle> members = process.descendants().toList();
      process.destroy();
      process.waitFor();
      System.clearProperty(Masters.PROPERTY);
      members.forEach(member -> member.onExit().orTimeout(30, TimeUnit.SECONDS).join());
    }
  }

  static String url() {
    return Masters.byDefault();
  }

  /** Fetches Spark if need be. */
  static String sparkHome() throws IOException {
    return firstLine(new ProcessBuilder("home/fetch")).line;
  }

  /** The start of a command line, to be added to. */
  static List<String> java() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    Collections.addAll(command, BRIEF.split(" ", -1));
    return command;
  }

  /** Returns the command line of {@code paceline}, with this JVM's settings for Spark. */
  static ProcessBuilder paceline(String... arguments) {
    List<String> command = java();
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("spark.") || name.startsWith("paceline.spark."))
        .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
    // Without the tests' classes, so that a submitted program has only its own jar.
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("test-classes") && !entry.contains("duckdb"))
            .collect(Collectors.joining(File.pathSeparator));
    Collections.addAll(command, "-cp", classPath, MAIN);
    Collections.addAll(command, arguments);
    return new ProcessBuilder(command);
  }

  @Override
  public void beforeAll(ExtensionContext test) {
    test.getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(Running.class, unused -> start());
  }

  private static Running start() {
    try {
      System.setProperty("spark.home", sparkHome());
      System.setProperty(
          "paceline.spark.jar", Path.of("target/classes").toAbsolutePath().toString());
      System.setProperty("spark.cores.max", "2");
      System.setProperty("spark.executor.extraJavaOptions", BRIEF);
      System.setProperty("spark.paceline.timeout", "5min");
      Started cluster = firstLine(paceline("cluster", "--port=0", "--cores=1", "--memory=1g"));
      Runtime.getRuntime().addShutdownHook(new Thread(cluster.process::destroy));
      System.setProperty(Masters.PROPERTY, cluster.line);
      assertThat(Settings.DEFAULTS.get(Setting.MASTER))
          .as("SQL was used before the cluster started")
          .isEqualTo(cluster.line);
      return new Running(cluster.process);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Started(Process process, String line) {}

  private static Started firstLine(ProcessBuilder command) throws IOException {
    Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    return new Started(
        process,
        requireNonNull(process.inputReader(UTF_8).readLine(), "It ended early: see above"));
  }
}
