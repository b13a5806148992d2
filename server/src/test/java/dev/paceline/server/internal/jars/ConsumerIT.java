package dev.paceline.server.internal.jars;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.jdbc.internal.service.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stranger clones and installs the last commit, and builds three programs on it. */
@Tag("slow")
class ConsumerIT {
  @TempDir Path folder;

  @Test
  void theDriverTheSqlApiAndTheRddCoreEachServeAsTheOnlyDependency() throws Exception {
    assumeTrue(Files.exists(Programs.ROOT.resolve(".git")), "This is not a git clone");
    Path repository = folder.resolve("repository");
    linkAllBut(Path.of(System.getProperty("localRepository")), repository, Path.of("dev/paceline"));
    Path clone = folder.resolve("clone");
    run(folder, List.of("git", "clone", "-q", Programs.ROOT.toUri().toString(), clone.toString()));
    maven(clone, repository, "-Dquick -Dmaven.test.skip -pl sql-frontend,jdbc-driver -am install");

    Path consumer = folder.resolve("consumer");
    PathUtils.copyDirectory(Path.of("src/test/resources/consumer"), consumer);
    try (Programs.Serving server = Programs.serve(Programs.THIS_JDK, Programs.SAMPLE)) {
      String output =
          maven(
              consumer,
              repository,
              "compile -Dport=%d -Dpaceline.version=%s"
                  .formatted(server.port(), Version.CURRENT.text()));

      assertThat(output).contains("driver: 2000 trips", "sql: 2000 trips", "rdd: 14");
    }
  }

  /** Borrows the user's Maven repository, so that nothing of ours is installed there. */
  private static void linkAllBut(Path from, Path to, Path leftOut) throws IOException {
    Files.createDirectories(to);
    Path first = leftOut.getName(0);
    try (Stream<Path> entries = Files.exists(from) ? Files.list(from) : Stream.empty()) {
      for (Path entry : entries.filter(entry -> !entry.endsWith(first)).toList()) {
        Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
      }
    }
    if (leftOut.getNameCount() > 1) {
      linkAllBut(from.resolve(first), to.resolve(first), first.relativize(leftOut));
    }
  }

  private static String maven(Path project, Path repository, String arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of("mvn", "-B", "-q"));
    command.add("-Dmaven.repo.local=" + repository);
    command.add("-Dsample=" + Programs.SAMPLE);
    command.addAll(List.of(arguments.split(" ")));
    return run(project, command);
  }

  private static String run(Path directory, List<String> command) throws Exception {
    Programs.Outcome outcome =
        Programs.run(new ProcessBuilder(command).directory(directory.toFile()), "");
    assertThat(outcome.status()).as(outcome.out() + outcome.err()).isZero();
    return outcome.out();
  }
}
