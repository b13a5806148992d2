package dev.paceline.server.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.remote.SparkHome;
import dev.paceline.server.internal.cluster.LocalCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code paceline cluster}. */
@Command(
    name = "cluster",
    description = "Run a Spark cluster on this machine until Ctrl-C, and print its master's URL.",
    sortOptions = false)
final class ClusterCommand implements Callable<Integer> {
  private static final int MAX_WORKERS = 64;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The master's. Default: 7077; 0 for any.")
  int port = 7077;

  @Option(names = "--workers", paramLabel = "N", description = "Default: 2.")
  int workers = 2;

  @Option(
      names = "--cores",
      paramLabel = "N",
      description = "Of each worker. Default: an even share of this machine's.")
  @Nullable Integer cores;

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      description = "The heap that each worker may give its executors. Default: 4g.")
  String memory = "4g";

  @Spec @Nullable CommandSpec spec;

  private final Streams streams;

  ClusterCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    require(port >= 0 && port <= 65_535, "--port must be from 0 to 65535.");
    require(
        workers >= 1 && workers <= MAX_WORKERS, "--workers must be from 1 to " + MAX_WORKERS + ".");
    require(cores == null || cores >= 1, "--cores must be at least 1.");
    require(memory.matches("[1-9]\\d{0,5}[mMgG]"), "--memory must be a size such as 512m or 4g.");
    int share = Math.max(1, Runtime.getRuntime().availableProcessors() / workers);
    LocalCluster.Shape shape =
        new LocalCluster.Shape(port, workers, Objects.requireNonNullElse(cores, share), memory);
    Path home = SparkHome.find("A cluster");
    try (LocalCluster cluster = new LocalCluster(home, shape)) {
      Runtime.getRuntime().addShutdownHook(new Thread(cluster::close));
      streams.err().printf("Starting Spark from %s, with logs in %s%n", home, cluster.folder());
      cluster.start();
      streams.out().append(cluster.url()).append('\n').flush();
      streams.err().printf("Ready. Use --set master=%s, and stop with Ctrl-C.%n", cluster.url());
      cluster.awaitEnd();
    }
    return 0;
  }

  private void require(boolean holds, String rule) {
    if (!holds) {
      throw new ParameterException(requireNonNull(spec).commandLine(), rule);
    }
  }
}
