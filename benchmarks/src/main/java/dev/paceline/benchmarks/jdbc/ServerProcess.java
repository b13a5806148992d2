package dev.paceline.benchmarks.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.RaceException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code paceline serve} in a JVM of its own, on a free loopback port. */
public final class ServerProcess implements AutoCloseable {
  private static final String MAIN = "dev.paceline.server.internal.cli.Main";
  private static final String READY = "Listening on ";

  private final Process process;
  private final int port;

  ServerProcess(Path data, String heap) throws IOException {
    this(data, List.of("-Xmx" + heap), List.of());
  }

  /** With options for the JVM, and further arguments for the command. */
  public ServerProcess(Path data, List<String> options, List<String> arguments) throws IOException {
    String[] all =
        Stream.concat(Stream.of("serve", "--port=0", "--data=" + data), arguments.stream())
            .toArray(String[]::new);
    ChildProcess command =
        ChildProcess.java(options, System.getProperty("java.class.path"), MAIN, all);
    process = new ProcessBuilder(command.command()).redirectErrorStream(true).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    BufferedReader log = process.inputReader(UTF_8);
    String first = String.valueOf(log.readLine());
    if (!first.startsWith(READY)) {
      throw new RaceException("The server did not start: " + first);
    }
    port = Integer.parseInt(first.substring(first.lastIndexOf(':') + 1));
    Thread drain = new Thread(() -> showAllButQueries(log));
    drain.setDaemon(true);
    drain.start();
  }

  static String url(int port) {
    return "jdbc:paceline://127.0.0.1:" + port;
  }

  public int port() {
    return port;
  }

  public String url() {
    return url(port);
  }

  String stockUrl(String serialization) {
    return "jdbc:avatica:remote:url=http://127.0.0.1:" + port + ";serialization=" + serialization;
  }

  /** The samples at {@code /metrics} that have no labels, after a full collection. */
  Map<String, Double> metrics() throws IOException, InterruptedException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    new ChildProcess(List.of(jcmd, Long.toString(process.pid()), "GC.run")).run();
    try (InputStream in =
        URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.matches("\\w+ \\S+"))
          .map(line -> line.split(" ", 2))
          .collect(Collectors.toMap(parts -> parts[0], parts -> Double.valueOf(parts[1])));
    }
  }

  @Override
  public void close() {
    process.toHandle().destroy();
    process.onExit().join();
  }

  private static void showAllButQueries(BufferedReader log) {
    log.lines()
        .filter(line -> !line.contains(" outcome=") || line.contains(" state=XX"))
        .filter(line -> !line.startsWith("Avatica clients") && !line.equals("Stopping."))
        .forEach(System.err::println);
  }
}
