package dev.paceline.server.internal.cli;

import dev.paceline.formats.internal.load.LoadListener;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.server.internal.engine.EngineService;
import dev.paceline.server.internal.notebook.MarkedScript;
import dev.paceline.server.internal.notebook.ScriptText;
import dev.paceline.server.internal.output.Format;
import dev.paceline.server.internal.output.ProgressBar;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.syntax.SqlText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs statements in order, and stops at the first that fails. */
@Command(
    name = "sql",
    description = "Run SQL and print the rows.",
    footer = {
      "  paceline sql --data examples/data 'SELECT * FROM stations LIMIT 5'",
      "  paceline sql --data examples/data --format csv -f report.sql > report.csv",
      "  paceline sql --table sales='exports/*.csv' 'SUMMARIZE sales'",
      "  cat log.csv | paceline sql --table log=- 'SELECT count(*) FROM log'"
    })
final class SqlCommand extends Subcommand {

  @Mixin DataOptions data = new DataOptions();

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), csv or json.")
  Format format = Format.TABLE;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      description = "A file of statements or a notebook, which runs before SQL.")
  @Nullable String file;

  @Parameters(
      arity = "0..1",
      paramLabel = "SQL",
      description = "Statements, separated by semicolons. By default they are read from stdin.")
  @Nullable String sql;

  SqlCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException {
    List<SqlText> statements = statements();
    Optional<ProgressBar> bar = streams.progressBar();
    LoadListener listener = bar.isPresent() ? bar.get() : LoadListener.NONE;
    Set<String> warned = new HashSet<>();
    try (Engine engine = data.open(this);
        EngineService session = new EngineService(engine.newSession(), listener, () -> {})) {
      for (SqlText statement : statements) {
        try (Cursor cursor = session.execute(statement)) {
          cursor.heading().warnings().stream()
              .filter(warned::add)
              .forEach(warning -> streams.report("Warning", warning));
          print(cursor);
        }
      }
    } finally {
      bar.ifPresent(ProgressBar::erase);
    }
    return 0;
  }

  private void print(Cursor cursor) throws IOException {
    boolean hasRows = cursor.heading().schema().isPresent();
    long rows =
        hasRows
            ? format.print(cursor, streams.out(), streams.outWidth())
            : cursor.heading().updateCount();
    if (streams.errWidth().isPresent() && (hasRows ? format == Format.TABLE : rows > 0)) {
      streams
          .err()
          .printf("(%,d %s%s)%n", rows, rows == 1 ? "row" : "rows", hasRows ? "" : " written");
    }
  }

  private List<SqlText> statements() throws IOException {
    List<SqlText> statements = new ArrayList<>();
    boolean fromStdin = DataOptions.STDIN.equals(file) || (file == null && sql == null);
    if (fromStdin && data.readsStdin()) {
      throw wrongUsage("A table comes from stdin, so give the SQL as an argument or with -f.");
    } else if (fromStdin && (file != null || streams.keyboard().isEmpty())) {
      statements.addAll(split(streams.in().readAllBytes(), "stdin"));
    } else if (file != null) {
      statements.addAll(split(read(file), file));
    }
    if (sql != null) {
      statements.addAll(SqlText.statementsOf(MarkedScript.toSql(sql, "The argument")));
    }
    if (statements.isEmpty()) {
      throw wrongUsage(
          "There is no SQL to run. Give it as an argument, with -f FILE, or on stdin.");
    }
    return statements;
  }

  private byte[] read(String name) {
    try {
      return Files.readAllBytes(Path.of(name));
    } catch (IOException | InvalidPathException e) {
      throw wrongUsage("Cannot read the SQL file " + name + ". Check its path and permissions.");
    }
  }

  private static List<SqlText> split(byte[] bytes, String source) {
    return SqlText.statementsOf(MarkedScript.toSql(ScriptText.decode(bytes, source), source));
  }
}
