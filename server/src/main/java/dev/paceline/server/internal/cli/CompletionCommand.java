package dev.paceline.server.internal.cli;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints what picocli makes of the commands and their options. */
@Command(
    name = "completion",
    description = "Print a script with which bash and zsh complete these commands.",
    footer = "  source <(paceline completion)")
final class CompletionCommand extends Subcommand {
  CompletionCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException {
    streams.out().append(AutoComplete.bash(spec.root().name(), spec.root().commandLine())).flush();
    return 0;
  }
}
