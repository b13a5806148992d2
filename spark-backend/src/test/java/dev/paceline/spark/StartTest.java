package dev.paceline.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.QueryException;
import dev.paceline.rdd.RddContext;
import dev.paceline.sql.Paceline;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What happens before and as an application starts. It comes first, as the others keep one. */
@Tag("slow")
@Order(1)
@Timeout(600)
@ExtendWith(TestCluster.class)
class StartTest {
  @TempDir Path folder;

  /** Runs from a jar of its own, and does not say where. */
  public static final class Program {
    record Tally(long sum, Set<Long> processes) {}

    public static void main(String[] args) {
      try (RddContext context = RddContext.local(1)) {
        long here = ProcessHandle.current().pid();
        Tally tally =
            context
                .range(0, Long.parseLong(args[0]), 1, 4)
                .map(n -> new Tally(n, Set.of(ProcessHandle.current().pid())))
                .repartition(2)
                .reduce((a, b) -> new Tally(a.sum + b.sum, Set.copyOf(union(a, b))));
        System.out.println(tally.sum + (tally.processes.contains(here) ? " here" : " elsewhere"));
      }
    }

    private static List<Long> union(Tally a, Tally b) {
      return Stream.concat(a.processes.stream(), b.processes.stream()).toList();
    }
  }

  @Test
  void submitRunsOneJarOnEitherBackend() throws Exception {
    Path jar = folder.resolve("app.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (Class<?> type : List.of(StartTest.class, Program.class, Program.Tally.class)) {
        String name = type.getName().replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(name));
        Files.copy(Path.of("target/test-classes", name), out);
      }
    }

    assertThat(submit("local", jar)).isEqualTo("4950 here");
    assertThat(submit(TestCluster.url(), jar)).isEqualTo("4950 elsewhere");
  }

  private static String submit(String master, Path jar) throws Exception {
    Process process =
        TestCluster.paceline(
                "submit", "--master", master, "--class", Program.class.getName(), "" + jar, "100")
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }

  @Test
  void masterThatIsNotThereIsNamedAtOnce() throws IOException {
    // Bound, so that nothing else can have the port, but not listening.
    try (Socket holder = new Socket()) {
      holder.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String master = "spark://127.0.0.1:" + holder.getLocalPort();

      assertThatThrownBy(() -> Paceline.inMemory(Map.of("master", master)))
          .isInstanceOf(QueryException.class)
          .hasMessageStartingWith("Cannot reach the Spark master " + master);
    }
  }

  @Test
  void clusterWithoutRoomIsGivenUpOn() throws Exception {
    ProcessBuilder command =
        TestCluster.paceline("sql", "--set=master=" + TestCluster.url(), "SELECT 1");
    command
        .command()
        .addAll(
            command.command().indexOf("-cp"),
            List.of("-Dspark.executor.memory=2g", "-Dspark.paceline.timeout=2s"));
    Process process = command.redirectErrorStream(true).start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .startsWith("Error: " + TestCluster.url() + " gave no executor within 2 s")
        .contains("2048 MB")
        .hasLineCount(1);
    assertThat(process.waitFor()).isEqualTo(1);
  }
}
