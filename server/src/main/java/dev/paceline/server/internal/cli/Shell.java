package dev.paceline.server.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jline.reader.History;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.terminal.impl.DumbTerminal;
import org.jline.utils.AttributedString;
import sqlline.BuiltInProperty;
import sqlline.PromptHandler;
import sqlline.SqlLine;

/** Sqlline with our defaults, and with errors as messages rather than stack traces. */
final class Shell extends SqlLine {
  private static final int UNLIMITED_WIDTH = 100_000;

  private final Streams streams;
  
  private boolean failed;

  private Shell(Streams streams) {
    this.streams = streams;
  }

  /** Without a terminal, stdin is a script, and the status says whether all of it succeeded. */
  static int run(Streams streams, ShellDriver.Connector connector) throws IOException {
    try {
      DriverManager.registerDriver(new ShellDriver(connector));
    } catch (SQLException e) {
      throw new QueryException(ErrorCode.CONNECTION_FAILED, String.valueOf(e.getMessage()), e);
    }
    Shell shell = new Shell(streams);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--isolation=TRANSACTION_NONE",
                "--incremental=true",
                "--nullValue=NULL",
                "--connectInteractionMode=notAskCredentials",
                "-u",
                ShellDriver.URL));
    boolean interactive = streams.keyboard().isPresent();
    Path script = interactive ? null : Files.createTempFile("paceline-", ".sql");
    if (script == null) {
      arguments.add("--color=" + requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty());
      arguments.add("--autoResize=true");
    } else {
      script.toFile().deleteOnExit();
      Files.write(script, streams.in().readAllBytes());
      arguments.addAll(List.of("--silent=true", "--force=true", "--maxWidth=" + UNLIMITED_WIDTH));
      arguments.addAll(List.of("--incremental=false", "-f", script.toString()));
    }
    shell.updatePromptHandler(new Prompt(shell, interactive ? "paceline> " : ""));
    shell.begin(
        arguments.toArray(String[]::new),
        interactive ? null : InputStream.nullInputStream(),
        interactive);
    return shell.failed && !interactive ? 1 : 0;
  }

  @Override
  public void handleException(Throwable thrown) {
    failed = true;
    Throwable cause = thrown;
    while (!(cause instanceof SQLException) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    streams.report("Error", requireNonNullElse(cause.getMessage(), cause.toString()));
  }

  private static final class Prompt extends PromptHandler {
    private final String text;

    Prompt(SqlLine shell, String text) {
      super(shell);
      this.text = text;
    }

    @Override
    public AttributedString getPrompt() {
      return new AttributedString(text);
    }
  }
}
