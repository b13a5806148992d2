package dev.paceline.server.internal.cli;

import dev.paceline.rdd.internal.remote.SparkHome;
import dev.paceline.server.internal.cluster.LocalCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a {@link LocalCluster} until it is told to stop. */
@Command(
    name = "cluster",
    description = "Run a Spark cluster on this machine until Ctrl-C, and print its master's URL.",
    footer = {"  paceline cluster", "  paceline cluster --workers 4 --cores 2 --memory 8g"})
final class ClusterCommand extends Subcommand {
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

  ClusterCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    checkPort(port);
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
}
