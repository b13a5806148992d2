package dev.paceline.spark.internal.driver;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.local.Policy;
import dev.paceline.rdd.internal.remote.ClusterException;
import dev.paceline.rdd.internal.remote.Masters;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.jspecify.annotations.Nullable;

/**
 * This JVM's one Spark application, which all its contexts share. It starts with the first and
 * gives its executors back with the last. Under {@code paceline submit} it lasts until the program
 * ends, so that a series of contexts does not start executors for each.
 */
final class Application {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

  /** Starting Spark takes seconds, however little patience there is with executors. */
  private static final Duration MIN_START_TIMEOUT = Duration.ofSeconds(60);

  /** Executors start together, so when none has come for this long, the rest are probably in. */
  private static final Duration SETTLED_AFTER = Duration.ofSeconds(1);

  private static final long POLL_MILLIS = 50;

  private static @Nullable Application running;

  final SparkContext spark;
  final ClusterEvents events;
  final SchedulerPools pools;
  final Parcels parcels;
  private final String master;
  private final Duration timeout;
  private final @Nullable ShippedJars jars;
  private int contexts;

  private Application(String master, SparkContext spark, @Nullable ShippedJars jars) {
    this.master = master;
    this.spark = spark;
    this.jars = jars;
    this.timeout = SparkSettings.timeout(spark.conf());
    this.pools = new SchedulerPools(spark);
    this.parcels = new Parcels(spark);
    this.events =
        spark.listenerBus().listeners().stream()
            .filter(ClusterEvents.class::isInstance)
            .map(ClusterEvents.class::cast)
            .findFirst()
            .orElseThrow();
  }

  static synchronized Application acquire(String master, Path home, Policy policy) {
    if (running != null && (running.spark.isStopped() || !running.master.equals(master))) {
      if (running.contexts > 0 && !running.spark.isStopped()) {
        throw new ClusterException(
            "Cannot use %s while this process uses %s, as Spark allows a JVM one master. Close what uses that, or SET master = 'local' first."
                .formatted(master, running.master));
      }
      running.stop();
      running = null;
    }
    if (running == null) {
      ClassLoader application = Thread.currentThread().getContextClassLoader();
      running = InSpark.get(() -> start(master, home, policy, application));
    }
    running.contexts++;
    return running;
  }

  void release() {
    synchronized (Application.class) {
      if (--contexts == 0 && equals(running) && !master.equals(Masters.byDefault())) {
        running = null;
        stop();
      }
    }
  }

  private static Application start(
      String master, Path home, Policy policy, @Nullable ClassLoader classes) {
    requireListening(master);
    ShippedJars jars = null;
    Application application = null;
    try {
      SparkConf conf = SparkSettings.of(master, home, policy);
      if (!master.startsWith("local[")) {
        jars = new ShippedJars(home, classes);
        SparkSettings.prepend(conf, "spark.jars", jars.asSetting(), ",");
      }
      application = new Application(master, connect(conf), jars);
      application.awaitExecutors();
      return application;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      if (application != null) {
        application.stop();
      } else if (jars != null) {
        jars.close();
      }
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw e instanceof ClusterException explained
          ? explained
          : new ClusterException("Cannot start on " + master + ": " + firstLine(e), e);
    }
  }

  /** Spark would try for a minute, and then say only that its context has been stopped. */
  private static void requireListening(String master) {
    if (!master.startsWith("spark://")) {
      return;
    }
    String problem = "";
    for (String address : master.substring("spark://".length()).split(",", -1)) {
      try (Socket socket = new Socket()) {
        URI uri = URI.create("spark://" + address);
        socket.connect(
            new InetSocketAddress(uri.getHost(), uri.getPort()), (int) CONNECT_TIMEOUT.toMillis());
        return;
      } catch (IOException | IllegalArgumentException e) {
        problem = e instanceof UnknownHostException ? "unknown host" : firstLine(e);
      }
    }
    throw new ClusterException(
        "Cannot reach the Spark master %s (%s). Check that it is running, and its host and port."
            .formatted(master, problem));
  }

  private static SparkContext connect(SparkConf conf) throws InterruptedException {
    Duration timeout = Collections.max(List.of(SparkSettings.timeout(conf), MIN_START_TIMEOUT));
    CompletableFuture<SparkContext> connected = new CompletableFuture<>();
    Thread connecting =
        InSpark.threads("paceline-spark-connect")
            .newThread(
                () -> {
                  try {
                    SparkContext spark = new SparkContext(conf);
                    if (!connected.complete(spark)) {
                      spark.stop();
                    }
                  } catch (Throwable e) {
                    connected.completeExceptionally(e);
                  }
                });
    connecting.start();
    String master = conf.get("spark.master");
    try {
      return connected.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new ClusterException(
          "Cannot start on " + master + ": " + firstLine(requireNonNull(e.getCause())), e);
    } catch (TimeoutException e) {
      throw new ClusterException(
          "%s did not accept the application within %d s. Check that it is a Spark master, of the version in SPARK_HOME, or raise %s."
              .formatted(master, timeout.toSeconds(), SparkSettings.TIMEOUT),
          e);
    } finally {
      if (connected.cancel(false)) {
        connecting.interrupt();
        connecting.join(CONNECT_TIMEOUT.toMillis()); // Spark admits no other until it has stopped.
      }
    }
  }

  private void awaitExecutors() throws InterruptedException {
    if (spark.isLocal() || spark.conf().getBoolean("spark.dynamicAllocation.enabled", false)) {
      return;
    }
    Roster roster = events.roster;
    int wanted = spark.conf().getInt("spark.cores.max", Integer.MAX_VALUE);
    Duration patience =
        wanted == Integer.MAX_VALUE ? SETTLED_AFTER : SETTLED_AFTER.multipliedBy(10);
    long start = System.nanoTime();
    while (roster.cores() == 0
        || (roster.cores() < wanted && roster.unchangedFor().compareTo(patience) < 0)) {
      Optional<ClusterException> trouble = trouble(Duration.ofNanos(System.nanoTime() - start));
      if (trouble.isPresent()) {
        throw trouble.get();
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  /** Says why work that has waited so long should give up, if it should. */
  Optional<ClusterException> trouble(Duration waited) {
    if (spark.isStopped()) {
      return Optional.of(
          new ClusterException(
              "The Spark application on %s has ended: the master removed it, or its executors kept failing. See the logs of the master and its workers, and connect again."
                  .formatted(master)));
    }
    Roster roster = events.roster;
    if (roster.cores() > 0
        || waited.compareTo(timeout) < 0
        || roster.unchangedFor().compareTo(timeout) < 0) {
      return Optional.empty();
    }
    return Optional.of(
        new ClusterException(
            "%s gave no executor within %d s. Check that it has workers with free cores and %d MB of free memory (spark.executor.memory), which another application may hold, and that they can reach this machine at %s."
                .formatted(
                    master,
                    timeout.toSeconds(),
                    spark.executorMemory(),
                    spark.conf().get("spark.driver.host"))));
  }

  int parallelism() {
    return spark.defaultParallelism();
  }

  /** Returns after how many failures of a task Spark itself gives up. */
  int maxAttempts() {
    return ((TaskSchedulerImpl) spark.taskScheduler()).maxTaskFailures();
  }

  long executorHeap() {
    return spark.isLocal() ? Runtime.getRuntime().maxMemory() : (long) spark.executorMemory() << 20;
  }

  private void stop() {
    InSpark.run(spark::stop);
    if (jars != null) {
      jars.close();
    }
  }

  static String firstLine(Throwable failure) {
    String message = failure.getMessage();
    return (message == null ? failure.toString() : message).lines().findFirst().orElse("");
  }
}
