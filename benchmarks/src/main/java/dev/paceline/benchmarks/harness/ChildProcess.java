package dev.paceline.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A command to run in a process of its own, on the same JDK as the race. */
public record ChildProcess(List<String> command) {
  /** What a process printed on stdout, and its time from start to exit. */
  public record Outcome(String output, double millis) {}

  /** A JVM on the race's own class path. */
  public static ChildProcess java(List<String> options, Class<?> main, String... arguments) {
    return java(options, System.getProperty("java.class.path"), main.getName(), arguments);
  }

  public static ChildProcess java(
      List<String> options, String classPath, String mainClass, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, mainClass));
    command.addAll(List.of(arguments));
    return new ChildProcess(command);
  }

  /** The launcher, {@code bin/paceline}. Its first run may build the jars. */
  public static ChildProcess paceline(String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Workspace.project().resolve("bin/paceline").toString());
    command.addAll(List.of(arguments));
    return new ChildProcess(command);
  }

  /** Runs the process to its end. Its stderr is shown only if it fails. */
  public Outcome run() throws IOException, InterruptedException {
    Path errors = Files.createTempFile("race", ".stderr");
    try {
      long start = System.nanoTime();
      Process process = builder().redirectError(errors.toFile()).start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      int status = process.waitFor();
      double millis = Timing.millisSince(start);
      if (status != 0) {
        throw new RaceException(
            "%s exited with %d:\n%s%s"
                .formatted(
                    command.get(0), status, output, new String(Files.readAllBytes(errors), UTF_8)));
      }
      return new Outcome(output, millis);
    } finally {
      Files.delete(errors);
    }
  }

  /**
   * Starts the process with its stderr on ours. It is stopped when this JVM exits, if not sooner.
   */
  public Process start() throws IOException {
    Process process = builder().redirectError(ProcessBuilder.Redirect.INHERIT).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    return process;
  }

  private ProcessBuilder builder() {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder;
  }
}
