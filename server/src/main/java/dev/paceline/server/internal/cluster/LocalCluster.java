package dev.paceline.server.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.rdd.internal.remote.ClusterException;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A standalone Spark master and its workers, each a process that listens on loopback only. */
public final class LocalCluster implements AutoCloseable {
  /**
   * What to start.
   *
   * @param port the master's, or 0 for any free one
   * @param cores of each worker, and likewise {@code memory}, in Spark's notation
   */
  public record Shape(int port, int workers, int cores, String memory) {}

  private static final String HOST = "127.0.0.1";
  private static final Duration START_TIMEOUT = Duration.ofMinutes(3);
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(15);
  private static final long POLL_MILLIS = 100;

  /** The master and the workers say when they are up. Executors would log each task. */
  private static final String LOGGING =
      """
      rootLogger.level = warn
      rootLogger.appenderRef.stderr.ref = stderr
      logger.deploy.name = org.apache.spark.deploy
      logger.deploy.level = info
      appender.stderr.type = Console
      appender.stderr.name = stderr
      appender.stderr.target = SYSTEM_ERR
      appender.stderr.layout.type = PatternLayout
      appender.stderr.layout.pattern = %d{HH:mm:ss.SSS} %p %c{1}: %m%n%ex
      """;

  private record Member(String name, Process process, Path log) {}

  private final Path sparkHome;
  private final Shape shape;
  private final Path folder;
  private final int port;
  private final List<Member> members = new CopyOnWriteArrayList<>();
  private boolean closed;

  /** Starts nothing yet, so that the caller can first see to it that the cluster is closed. */
  public LocalCluster(Path sparkHome, Shape shape) throws IOException {
    this.sparkHome = sparkHome;
    this.shape = shape;
    port = freePort(shape.port());
    folder = Files.createTempDirectory("paceline-cluster-");
    Files.writeString(
        Files.createDirectory(folder.resolve("conf")).resolve("log4j2.properties"), LOGGING);
  }

  private static int freePort(int wanted) {
    try (ServerSocket probe = new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (IOException e) {
      throw new ClusterException(
          "Cannot listen on port %d (%s). Choose another with --port."
              .formatted(wanted, e.getMessage()),
          e);
    }
  }

  public String url() {
    return "spark://" + HOST + ":" + port;
  }

  /** Holds the logs and the executors' files until the cluster is closed. */
  public Path folder() {
    return folder;
  }

  /** Returns once every worker has joined the master. */
  public void start() throws IOException, InterruptedException {
    awaitLine(launch("master", "master.Master", "--port", "" + port), "New state: ALIVE");
    List<Member> workers = new ArrayList<>();
    for (int number = 1; number <= shape.workers(); number++) {
      String name = "worker-" + number;
      workers.add(
          launch(
              name,
              "worker.Worker",
              "--cores",
              "" + shape.cores(),
              "--memory",
              shape.memory(),
              "--work-dir",
              folder.resolve(name).toString(),
              url()));
    }
    for (Member worker : workers) {
      awaitLine(worker, "Successfully registered with master");
    }
  }

  /** Waits for the master's end, which is a failure unless the cluster was closed. */
  public void awaitEnd() throws IOException, InterruptedException {
    Member master = members.get(0);
    master.process.waitFor();
    synchronized (this) {
      if (!closed) {
        throw failure(master, "has ended");
      }
    }
  }

  private synchronized Member launch(String name, String program, String... arguments)
      throws IOException {
    if (closed) {
      throw new ClusterException("The cluster was stopped while it was starting.");
    }
    String javaHome = System.getProperty("java.home");
    Path conf = folder.resolve("conf");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(javaHome, "bin", "java").toString(),
                // They only pass messages, and should leave the machine to the executors.
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master.rest.enabled=false",
                "-Dspark.ui.killEnabled=false",
                "-Dspark.worker.cleanup.enabled=true",
                "-cp",
                conf + File.pathSeparator + sparkHome.resolve("jars") + File.separator + "*",
                "org.apache.spark.deploy." + program,
                "--host",
                HOST,
                "--webui-port",
                "0"));
    Collections.addAll(command, arguments);
    Path log = folder.resolve(name + ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA_HOME",
                javaHome,
                "SPARK_HOME",
                sparkHome.toString(),
                "SPARK_CONF_DIR",
                conf.toString(),
                "SPARK_LOCAL_DIRS",
                folder.resolve(name + "-scratch").toString(),
                "SPARK_LOCAL_IP",
                HOST,
                "SPARK_LOCAL_HOSTNAME",
                HOST,
                "SPARK_SCALA_VERSION",
                "2.13"));
    Member member = new Member(name, builder.start(), log);
    members.add(member);
    return member;
  }

  private static void awaitLine(Member member, String text)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
    while (!logOf(member).contains(text)) {
      if (member.process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        throw failure(member, "did not start");
      } else if (System.nanoTime() - deadline > 0) {
        throw failure(member, "did not start within " + START_TIMEOUT.toMinutes() + " minutes");
      }
    }
  }

  private static ClusterException failure(Member member, String what) throws IOException {
    List<String> lines =
        logOf(member).lines().filter(line -> !line.isBlank() && !line.startsWith("\t")).toList();
    return new ClusterException(
        "Spark's %s %s. Its log ends:\n%s"
            .formatted(
                member.name,
                what,
                String.join("\n", lines.subList(Math.max(0, lines.size() - 5), lines.size()))));
  }

  private static String logOf(Member member) throws IOException {
    return new String(Files.readAllBytes(member.log), UTF_8);
  }

  /** Stops all processes, executors included, and deletes the folder. */
  @Override
  public synchronized void close() {
    closed = true;
    List<ProcessHandle> all =
        members.stream()
            .map(member -> member.process.toHandle())
            .flatMap(process -> Stream.concat(Stream.of(process), process.descendants()))
            .toList();
    // Nothing of theirs outlives the folder, and a worker that had time would restart executors.
    all.forEach(ProcessHandle::destroyForcibly);
    for (Member member : members) {
      member
          .process
          .onExit()
          .completeOnTimeout(member.process, STOP_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
          .join();
    }
    Folders.deleteQuietly(folder);
  }
}
