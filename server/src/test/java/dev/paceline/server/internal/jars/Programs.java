package dev.paceline.server.internal.jars;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.server.internal.testing.Jdbc;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** Starts the finished jars as a user would. */
final class Programs {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final Path JAR = ROOT.resolve("server/target/paceline.jar");
  static final Path DRIVER_JAR = ROOT.resolve("jdbc-driver/target/paceline-jdbc.jar");
  static final Path LAUNCHER = ROOT.resolve("bin/paceline");
  static final Path SAMPLE = ROOT.resolve("examples/data");
  static final Path THIS_JDK = Path.of(System.getProperty("java.home"));

  record Outcome(int status, String out, String err) {}

  /** A server that the launcher started. Closing it sends SIGTERM. */
  record Serving(Process process, int port) implements AutoCloseable {
    @Override
    public void close() {
      process.toHandle().destroy();
      process.onExit().join();
    }
  }

  private Programs() {}

  /** A JDK 25 beside this one, or else the test is skipped. */
  static Path jdk25() throws IOException {
    try (Stream<Path> siblings = Files.list(THIS_JDK.getParent())) {
      Optional<Path> found =
          siblings
              .filter(home -> home.getFileName().toString().matches(".*\\b25\\b.*"))
              .filter(home -> Files.isExecutable(home.resolve("bin/java")))
              .findFirst();
      assumeTrue(found.isPresent(), "No JDK 25 beside " + THIS_JDK);
      return found.get();
    }
  }

  static ProcessBuilder launcher(Path jdk, Path script, String... arguments) {
    ProcessBuilder builder = new ProcessBuilder(script.toString());
    builder.command().addAll(List.of(arguments));
    builder
        .environment()
        .putAll(Map.of("JAVA_HOME", jdk.toString(), "PACELINE_JAR", JAR.toString()));
    return builder;
  }

  static ProcessBuilder java(Path jdk, String classPath, String... mainAndArguments) {
    ProcessBuilder builder =
        new ProcessBuilder(jdk.resolve("bin/java").toString(), "-cp", classPath);
    builder.command().addAll(List.of(mainAndArguments));
    return builder;
  }

  static Outcome run(ProcessBuilder builder, String stdin) throws Exception {
    Process process = builder.start();
    Future<byte[]> err = Jdbc.inBackground(process.getErrorStream()::readAllBytes);
    try (Writer in = process.outputWriter(UTF_8)) {
      in.write(stdin);
    }
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(process.waitFor(), out, new String(err.get(), UTF_8));
  }

  static Serving serve(Path jdk, Path data) throws IOException {
    Process process = launcher(jdk, LAUNCHER, "serve", "--port=0", "--data=" + data).start();
    String first = process.errorReader(UTF_8).readLine();
    assertThat(first).startsWith("Listening on jdbc:paceline://127.0.0.1:");
    return new Serving(process, Integer.parseInt(first.substring(first.lastIndexOf(':') + 1)));
  }
}
