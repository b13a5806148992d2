package dev.paceline.server.internal.jars;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The jar takes only some files of the console's libraries. */
class ConsoleIT {
  private static final Pattern LIBRARY_FILE =
      Pattern.compile("\\blib/(codemirror|chart\\.js|marked)/([\\w./-]+)");

  @Test
  void theJarHoldsEveryLibraryFileThatThePagesLoad() throws IOException {
    try (ZipFile jar = new ZipFile(Programs.JAR.toFile())) {
      List<String> names = jar.stream().map(ZipEntry::getName).toList();
      List<MatchResult> wanted = new ArrayList<>();
      for (String name :
          names.stream().filter(it -> it.matches(".*/console/web/.*\\.(html|js)")).toList()) {
        String text = new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), UTF_8);
        wanted.addAll(LIBRARY_FILE.matcher(text).results().toList());
      }

      assertThat(wanted).hasSizeGreaterThan(10);
      for (MatchResult file : wanted) {
        assertThat(names)
            .contains("META-INF/maven/org.webjars.npm/" + file.group(1) + "/pom.properties");
        assertThat(names)
            .as(file.group())
            .anyMatch(
                name ->
                    name.matches(
                        "META-INF/resources/webjars/" + file.group(1) + "/[^/]+/" + file.group(2)));
      }
      assertThat(names)
          .filteredOn(name -> name.matches(".*/webjars/.*\\.(js|css)"))
          .hasSameSizeAs(wanted);
    }
  }
}
