package dev.paceline.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.google.common.reflect.Reflection;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.server.internal.notebook.MarkedScript;
import dev.paceline.server.internal.notebook.ScriptText;
import dev.paceline.sql.internal.syntax.SqlText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jline.reader.History;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.reader.impl.completer.AggregateCompleter;
import org.jline.terminal.impl.DumbTerminal;
import org.jline.utils.AttributedString;
import org.jspecify.annotations.Nullable;
import sqlline.PromptHandler;
import sqlline.SqlLine;

/** Sqlline with our defaults, and with errors as messages rather than stack traces. */
final class Shell extends SqlLine {
  private static final int UNLIMITED_WIDTH = 100_000;

  private final Streams streams;
  private final ShellDriver driver;
  private final @Nullable Path script;
  private boolean failed;

  private Shell(Streams streams, ShellDriver driver, @Nullable Path script) {
    this.driver = driver;
    this.script = script;
    this.streams = streams;
  }

  /** Without a terminal, stdin is a script, and the status says whether all of it succeeded. */
  static int run(Streams streams, ShellDriver.Connector connector) throws IOException {
    ShellDriver driver;
    try {
      driver = new ShellDriver(connector);
      DriverManager.registerDriver(driver);
    } catch (SQLException e) {
      throw new QueryException(ErrorCode.CONNECTION_FAILED, String.valueOf(e.getMessage()), e);
    }
    boolean interactive = streams.keyboard().isPresent();
    Path script = interactive ? null : Files.createTempFile("paceline-", ".sql");
    Shell shell = new Shell(streams, driver, script);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--isolation=TRANSACTION_NONE",
                "--incremental=true",
                "--nullValue=NULL",
                "--connectInteractionMode=notAskCredentials",
                "-u",
                ShellDriver.URL));
    if (script == null) {
      arguments.add("--color=" + requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty());
      arguments.add("--autoResize=true");
      arguments.add(
          "--historyFile=" + writableHistory(Path.of(shell.getOpts().getHistoryFile()), streams));
      // It would add closing quotes and brackets to text that is pasted as keystrokes.
      arguments.add("--autoPairing=false");
    } else {
      script.toFile().deleteOnExit();
      Files.writeString(
          script, withoutMarkers(ScriptText.decode(streams.in().readAllBytes(), "stdin")));
      arguments.addAll(List.of("--silent=true", "--force=true", "--maxWidth=" + UNLIMITED_WIDTH));
    }
    shell.updatePromptHandler(new Prompt(shell));
    ShellTables.install(
        shell, () -> Streams.usable(interactive ? shell.getOpts().getMaxWidth() : 0));
    shell.setOutputStream(new LoudStdout());
    try {
      shell.begin(
          arguments.toArray(String[]::new),
          interactive ? null : InputStream.nullInputStream(),
          interactive);
    } catch (OutputFailure e) {
      throw e.getCause();
    }
    return shell.failed && !interactive ? 1 : 0;
  }

  /** JLine would print a stack trace for each line that it cannot save, as in many containers. */
  static Path writableHistory(Path usual, Streams streams) throws IOException {
    try {
      Files.createDirectories(usual.toAbsolutePath().getParent());
      Files.write(usual, new byte[0], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
      return usual;
    } catch (IOException e) {
      streams.report("Warning", "Cannot write " + usual + ", so the history ends with this shell.");
      Path passing = Files.createTempFile("paceline-", ".history");
      passing.toFile().deleteOnExit();
      return passing;
    }
  }

  /** A script is started by a typed command: under sqlline's -f, each warning has a stack trace. */
  @Override
  public LineReader getConsoleReader(@Nullable InputStream in, History history) throws IOException {
    LineReader console = super.getConsoleReader(in, history);
    if (script == null) {
      if (console instanceof LineReaderImpl editor) {
        editor.setCompleter(
            new AggregateCompleter(editor.getCompleter(), new ShellCompleter(driver::latest)));
        editor.setOpt(LineReader.Option.CASE_INSENSITIVE);
      }
      return readingMarkers(console);
    }
    InputStream command = new ByteArrayInputStream(("!run \"" + script + "\"\n").getBytes(UTF_8));
    return LineReaderBuilder.builder()
        .terminal(
            new DumbTerminal("script", "dumb", command, OutputStream.nullOutputStream(), UTF_8))
        .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
        .build();
  }

  /** What is typed or pasted may have markers too, and sqlline has no hook but its reader. */
  private static LineReader readingMarkers(LineReader console) {
    return Reflection.newProxy(
        LineReader.class,
        (proxy, method, arguments) -> {
          try {
            Object result = method.invoke(console, arguments);
            return method.getName().equals("readLine") && result instanceof String line
                ? withoutMarkers(line).strip()
                : result;
          } catch (InvocationTargetException e) {
            // On Ctrl-C at the prompt, sqlline would cancel a statement that it has closed.
            if (e.getCause() instanceof UserInterruptException) {
              return "";
            }
            throw e.getCause();
          }
        });
  }

  /** Sqlline wants a semicolon after each statement, and refuses an empty one. */
  private static String withoutMarkers(String text) {
    String sql = MarkedScript.toSql(text, "The input");
    return sql.equals(text)
        ? text
        : SqlText.statementsOf(sql).stream().map(it -> it.text() + ";\n").collect(joining());
  }

  @Override
  public void handleException(Throwable thrown) {
    failed = true;
    Throwable cause = thrown;
    while (!(cause instanceof SQLException) && cause.getCause() != null) {
      if (cause instanceof OutputFailure fatal) {
        throw fatal;
      }
      cause = cause.getCause();
    }
    streams.report("Error", requireNonNullElse(cause.getMessage(), cause.toString()));
  }

  /** Ends the shell, whose rows have nowhere to go. */
  private static final class OutputFailure extends UncheckedIOException {
    OutputFailure(IOException cause) {
      super(cause);
    }
  }

  /** Sqlline writes through a PrintStream, which lets only an unchecked exception out. */
  private static final class LoudStdout extends OutputStream {
    private final Stdout out = new Stdout();

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      try {
        out.write(bytes, offset, length);
      } catch (IOException e) {
        throw new OutputFailure(e);
      }
    }
  }

  private static final class Prompt extends PromptHandler {
    Prompt(SqlLine shell) {
      super(shell);
    }

    @Override
    public AttributedString getPrompt() {
      return new AttributedString("paceline> ");
    }
  }
}
