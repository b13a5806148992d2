package dev.paceline.server.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellTest {
  @Test
  void aHistoryThatCannotBeSavedGoesToATemporaryFile(@TempDir Path home) throws IOException {
    StringWriter err = new StringWriter();
    Streams streams =
        new Streams(
            InputStream.nullInputStream(),
            Writer.nullWriter(),
            new PrintWriter(err),
            OptionalInt.empty(),
            OptionalInt.empty());
    Path kept = Files.writeString(home.resolve("history"), "SELECT 1;");

    assertThat(Shell.writableHistory(kept, streams)).isEqualTo(kept).hasContent("SELECT 1;");
    assertThat(err.toString()).isEmpty();
    assertThat(Shell.writableHistory(kept.resolve("below/a/file"), streams)).isWritable();
    assertThat(err.toString()).startsWith("Warning: Cannot write");
  }
}
