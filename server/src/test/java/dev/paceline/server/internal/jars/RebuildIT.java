package dev.paceline.server.internal.jars;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the launcher builds, shown in an empty project whose Maven only copies the real jar. */
class RebuildIT {
  @TempDir Path root;
  private Path source;
  private Path launcher;

  @BeforeEach
  void makeProject() throws IOException {
    launcher = Files.createDirectory(root.resolve("bin")).resolve("paceline");
    Files.copy(Programs.LAUNCHER, launcher, StandardCopyOption.COPY_ATTRIBUTES);
    Files.createFile(root.resolve("pom.xml"));
    for (String module :
        "rdd-core columnar formats physical-plan sql-frontend jdbc-driver server".split(" ", -1)) {
      source = Files.createDirectories(root.resolve(module + "/src/main")).resolve("A.java");
      Files.createFile(source);
      Files.createFile(root.resolve(module + "/pom.xml"));
    }
    Path maven =
        Files.writeString(
            root.resolve("bin/mvn"),
            """
            #!/bin/sh
            echo built >> builds
            [ ! -e broken ] || { echo '[ERROR] A.java is broken'; exit 1; }
            mkdir -p jdbc-driver/target
            cp "$REAL_JAR" server/target/paceline.jar
            touch jdbc-driver/target/paceline-jdbc.jar
            """);
    Files.setPosixFilePermissions(maven, PosixFilePermissions.fromString("rwx------"));
  }

  @Test
  void buildsOnlyWhenTheJarsAreMissingOrStale() throws Exception {
    Programs.Outcome first = version();
    assertThat(first.out()).startsWith("paceline ");
    assertThat(first.err()).startsWith("Building Paceline");

    assertThat(version().err()).isEmpty();
    assertThat(builds()).hasSize(1);

    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(60)));
    assertThat(version().status()).isZero();
    assertThat(builds()).hasSize(2);
  }

  @Test
  void aFailedBuildShowsItsErrorsAndIsTriedAgain() throws Exception {
    Path broken = Files.createFile(root.resolve("broken"));
    Programs.Outcome failed = version();
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.out()).isEmpty();
    assertThat(failed.err()).contains("A.java is broken", "build.log");

    Files.delete(broken);
    assertThat(version().status()).isZero();
  }

  private Programs.Outcome version() throws Exception {
    ProcessBuilder process = Programs.launcher(Programs.THIS_JDK, launcher, "--version");
    process.environment().remove("PACELINE_JAR");
    process.environment().put("REAL_JAR", Programs.JAR.toString());
    process.environment().merge("PATH", root + "/bin", (path, first) -> first + ":" + path);
    return Programs.run(process, "");
  }

  private List<String> builds() throws IOException {
    return Files.readAllLines(root.resolve("builds"));
  }
}
