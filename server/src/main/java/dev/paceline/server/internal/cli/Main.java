package dev.paceline.server.internal.cli;

import dev.paceline.jdbc.internal.service.Version;
import dev.paceline.server.internal.session.Failures;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The program {@code paceline}. It exits with 0, with 1 after a failure, or 2 for wrong usage. */
@Command(
    name = "paceline",
    description = "SQL over a folder of CSV files.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  paceline sql --data examples/data 'SELECT count(*) FROM trips'",
      "  paceline shell --data examples/data",
      "  paceline serve --data examples/data",
      "  paceline COMMAND --help"
    })
public final class Main {
  private static final int FAILED = 1;
  private static final int WRONG_USAGE = 2;
  private static final Pattern LEADING_COMMENT = Pattern.compile("--(?![\\w-]+=)[^\\n]*\\n");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(Streams.ofProcess(), arguments));
  }

  static int run(Streams streams, String... arguments) {
    CommandLine command =
        new CommandLine(new Main())
            .addSubcommand(new SqlCommand(streams))
            .addSubcommand(new ShellCommand(streams))
            .addSubcommand(new ServeCommand(streams))
            .addSubcommand(new HistoryCommand(streams))
            // What follows the jar belongs to the program, even if it looks like an option.
            .addSubcommand(new CommandLine(new SubmitCommand(streams)).setStopAtPositional(true))
            .addSubcommand(new ClusterCommand(streams))
            .addSubcommand(new CacheCommand(streams))
            .addSubcommand(new UserCommand(streams))
            .addSubcommand(new CompletionCommand(streams))
            .setOut(new PrintWriter(streams.out()))
            .setErr(streams.err())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((error, unused) -> wrongUsage(error, streams))
            .setExecutionExceptionHandler((error, unused, parsed) -> failed(error, streams));
    command.getCommandSpec().version("paceline " + Version.CURRENT.text());
    if (streams.outWidth().isEmpty()) {
      command.setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    }
    try {
      return command.execute(Arrays.stream(arguments).map(Main::shield).toArray(String[]::new));
    } catch (Error e) {
      return failed(e, streams);
    }
  }

  /** SQL that starts with a comment would pass for an option. */
  private static String shield(String argument) {
    return LEADING_COMMENT.matcher(argument).lookingAt() ? " " + argument : argument;
  }

  private static int wrongUsage(ParameterException error, Streams streams) {
    streams.report("Error", String.valueOf(error.getMessage()).replaceFirst("^Error: ", ""));
    UnmatchedArgumentException.printSuggestions(error, streams.err());
    String command = error.getCommandLine().getCommandSpec().qualifiedName();
    streams.err().println("Try `" + command + " --help`.");
    return WRONG_USAGE;
  }

  private static int failed(Throwable failure, Streams streams) {
    if (failure instanceof Stdout.ClosedPipeException) {
      return 0;
    }
    if (Boolean.getBoolean("paceline.debug")) {
      failure.printStackTrace(streams.err());
    }
    streams.report(
        "Error",
        failure instanceof IOException
            ? "Cannot read or write a stream: " + failure.getMessage() + "."
            : Failures.explain(failure).getMessage());
    return FAILED;
  }
}
