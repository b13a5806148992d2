package dev.paceline.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.sql.Paceline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PropertiesFormatTest {
  @Test
  void itsFilesAreTablesByBeingInTheFolder(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("app.properties"), "# The server\nport = 80\nhost: example\n");
    try (Paceline db = Paceline.open(folder)) {
      assertThat(db.sql("SELECT key || '=' || value FROM app").rows())
          .map(row -> row.get(0))
          .containsExactly("host=example", "port=80");
    }
  }
}
