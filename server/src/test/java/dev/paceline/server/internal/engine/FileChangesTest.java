package dev.paceline.server.internal.engine;

import static dev.paceline.server.internal.testing.Jdbc.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.internal.testing.Served;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileChangesTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPreparedStatementSeesEveryChangeToItsFiles(boolean embedded, @TempDir Path folder)
      throws IOException, SQLException {
    try (Served served = new Served(folder, false);
        Connection connection = served.connect(embedded)) {
      Path parts = Files.createDirectory(served.folder.resolve("parts"));
      Path first = Files.writeString(parts.resolve("a.csv"), "n\n1\n2\n");
      PreparedStatement sum = connection.prepareStatement("SELECT sum(n) FROM parts WHERE n > ?");
      sum.setInt(1, 1);
      assertThat(rows(sum.executeQuery())).containsExactly("2");

      FileTime written = Files.getLastModifiedTime(first);
      Files.setLastModifiedTime(Files.writeString(first, "n\n3\n4\n"), written);
      assertThat(rows(sum.executeQuery())).containsExactly("7");

      Files.writeString(parts.resolve("b.csv"), "n\n10.5\n");
      assertThat(rows(sum.executeQuery())).containsExactly("17.5");

      Files.delete(first);
      assertThat(rows(sum.executeQuery())).containsExactly("10.5");
    }
  }
}
