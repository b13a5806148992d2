package dev.paceline.server.internal.jars;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.paceline.jdbc.internal.service.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.examples.Expander;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked read-only under a path with spaces. */
class ArchiveIT {
  private static final String NAME = "paceline-" + Version.CURRENT.text();
  private static final long DUCKDB_DRIVER_BYTES = 80_000_000;

  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void unpack() throws IOException {
    Path archive = Programs.JAR.resolveSibling(NAME + ".zip");
    assumeTrue(System.getProperty("quick") == null, "A quick build makes no archive");
    Path parent = Files.createDirectory(folder.resolve("Program Files"));
    home = parent.resolve(NAME);
    try (ZipFile zip = ZipFile.builder().setPath(archive).get()) {
      new Expander().expand(zip, parent);
      boolean executable = (zip.getEntry(NAME + "/bin/paceline").getUnixMode() & 1) != 0;
      home.resolve("bin/paceline").toFile().setExecutable(executable);
    }
    files().forEach(file -> file.toFile().setReadOnly());
  }

  @Test
  void runsAQueryOnThisJdk() throws Exception {
    runsAQuery(Programs.THIS_JDK);
  }

  @Test
  void runsAQueryOnJdk25() throws Exception {
    runsAQuery(Programs.jdk25());
  }

  @Test
  void holdsWhatAUserNeeds() throws IOException {
    assertThat(home.resolve("bin/paceline.cmd")).content().contains("\r\n");
    assertThat(home.resolve("lib/paceline-jdbc.jar")).isNotEmptyFile();
    assertThat(home.resolve("completion/paceline.bash")).content().contains("--data", "serve");
    assertThat(home.resolve("licenses/THIRD-PARTY.txt")).content().contains("calcite-core");
    assertThat(Files.size(home.resolve("lib/paceline.jar"))).isLessThan(DUCKDB_DRIVER_BYTES);
  }

  @Test
  void holdsTheSparkBackendBesideTheEngine() {
    Path built = Programs.ROOT.resolve("spark-backend/target/paceline-spark.jar");
    assumeTrue(Files.exists(built), "This build left out spark-backend");

    assertThat(home.resolve("lib/paceline-spark.jar")).hasSameBinaryContentAs(built);
  }

  private static void runsAQuery(Path jdk) throws Exception {
    List<Path> before = files();
    ProcessBuilder process =
        Programs.launcher(
            jdk,
            home.resolve("bin/paceline"),
            "sql",
            "--format=csv",
            "--data=" + home.resolve("examples/data"),
            "SELECT count(DISTINCT landmark) AS towns FROM stations");
    process.environment().remove("PACELINE_JAR");
    process.environment().put("PACELINE_CACHE_DIR", folder.resolve("a cache").toString());

    assertThat(Programs.run(process, "")).isEqualTo(new Programs.Outcome(0, "towns\n4\n", ""));
    assertThat(files()).isEqualTo(before);
  }

  private static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(home)) {
      return files.sorted().toList();
    }
  }
}
