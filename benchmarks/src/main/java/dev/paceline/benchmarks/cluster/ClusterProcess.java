package dev.paceline.benchmarks.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code paceline cluster} on a free loopback port: two workers, which share the cores. */
final class ClusterProcess implements AutoCloseable {
  static final int WORKERS = 2;

  private static final String MAIN = "dev.paceline.server.internal.cli.Main";

  private final Path home;
  private final int coresOfWorker;
  private final String memory;
  private final Process process;
  private final String url;

  ClusterProcess(String memory) throws IOException, InterruptedException {
    this.memory = memory;
    coresOfWorker = Math.max(1, Machine.cores() / WORKERS);
    Path fetch = Workspace.project().resolve("spark-backend/home/fetch");
    home = Path.of(new ChildProcess(List.of(fetch.toString())).run().output().strip());
    process =
        ChildProcess.java(
                List.of("-Dspark.home=" + home),
                System.getProperty("java.class.path"),
                MAIN,
                "cluster",
                "--port=0",
                "--workers=" + WORKERS,
                "--cores=" + coresOfWorker,
                "--memory=" + memory)
            .start();
    String line = process.inputReader(UTF_8).readLine();
    if (line == null) {
      throw new RaceException("The cluster did not start; see its messages above.");
    }
    url = line;
  }

  String url() {
    return url;
  }

  int cores() {
    return WORKERS * coresOfWorker;
  }

  /** The JVM options with which either engine's driver gets the whole cluster. */
  List<String> driverOptions() {
    return List.of(
        "-Dspark.home=" + home,
        "-Dspark.executor.memory=" + memory,
        "-Dspark.cores.max=" + cores(),
        "-Dspark.scheduler.minRegisteredResourcesRatio=1");
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
