package dev.paceline.server.internal.jars;

import static dev.paceline.server.internal.jars.Programs.LAUNCHER;
import static dev.paceline.server.internal.jars.Programs.THIS_JDK;
import static dev.paceline.server.internal.jars.Programs.launcher;
import static dev.paceline.server.internal.jars.Programs.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.jdbc.internal.service.Version;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LauncherIT {
  @TempDir Path folder;

  @Test
  void runsThroughASymlinkFromAnyFolder() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("my link"), LAUNCHER);

    Programs.Outcome outcome =
        run(launcher(THIS_JDK, link, "--version").directory(folder.toFile()), "");

    assertThat(outcome)
        .isEqualTo(new Programs.Outcome(0, "paceline " + Version.CURRENT.text() + "\n", ""));
  }

  @Test
  void refusesAJdkThatIsTooOld() throws Exception {
    Files.createFile(Files.createDirectory(folder.resolve("bin")).resolve("java"))
        .toFile()
        .setExecutable(true);
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"11.0.2\"\n");

    Programs.Outcome outcome = run(launcher(folder, LAUNCHER, "--version"), "");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("11.0.2", "JDK 17 or later");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sql", "shell"})
  @Tag("slow")
  void stopsQuietlyWhenItsPipeCloses(String command) throws Exception {
    ProcessBuilder program = launcher(THIS_JDK, LAUNCHER, command);
    program.environment().put("PACELINE_JAVA_OPTS", "-Duser.home=" + folder);
    Process process = program.start();
    try (Writer in = process.outputWriter(UTF_8)) {
      in.write("SELECT * FROM range(10000000000);\n".repeat(2));
    }

    assertThat(process.inputReader(UTF_8).readLine()).isNotEmpty();
    process.getInputStream().close();

    assertThat(process.getErrorStream()).isEmpty();
    assertThat(process.waitFor()).isZero();
  }

  @Test
  void theShellRunsAScriptWithoutStackTraces() throws Exception {
    ProcessBuilder shell = launcher(THIS_JDK, LAUNCHER, "shell", "--data=" + Programs.SAMPLE);
    shell.environment().put("PACELINE_JAVA_OPTS", "-Duser.home=" + folder);

    Programs.Outcome outcome =
        run(
            shell,
            """
 SELECT nothing;
 SELECT count(*) FROM trips;
 SELECT TIMESTAMP '2024-01-02 03:04:05', TIME '01:02:03.456789';
 !tables
 """);

    assertThat(outcome.out()).contains("2000", "stations", "03:04:05 ", "| 01:02:03.456789");
    assertThat(outcome.err()).startsWith("Error: ").doesNotContain("\tat ");
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  @Tag("slow")
  void theShellTakesMarkersAndAlignsWideCharacters() throws Exception {
    ProcessBuilder shell = launcher(THIS_JDK, LAUNCHER, "shell");
    shell.environment().put("PACELINE_JAVA_OPTS", "-Duser.home=" + folder);

    Programs.Outcome outcome =
        run(shell, "%md\nIt's a note\n%sql\nSELECT 6 * ${n=7}\n%sql SELECT '日本' AS w, 1 AS n");

    assertThat(outcome.out()).containsSubsequence("42", "w    | n", "日本 | 1");
    assertThat(outcome.status()).as(outcome.err()).isZero();
  }

  @Test
  void theDriversJarIsSmallAndHoldsOnlyOurPackages() throws IOException {
    assertThat(Files.size(Programs.DRIVER_JAR)).isLessThan(1 << 20);
    try (ZipFile jar = new ZipFile(Programs.DRIVER_JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("dev/paceline/"));
    }
  }
}
