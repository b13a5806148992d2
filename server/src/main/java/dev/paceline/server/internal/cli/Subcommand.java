package dev.paceline.server.internal.cli;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jline.utils.Signals;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What all commands have in common. Calling one gives its exit code. */
@Command(sortOptions = false, footerHeading = "%nExamples:%n")
abstract class Subcommand implements Callable<Integer> {
  private static final int MAX_PORT = 65_535;

  final Streams streams;

  /** Picocli replaces it as the command is registered. */
  @Spec CommandSpec spec = CommandSpec.create();

  Subcommand(Streams streams) {
    this.streams = streams;
  }

  /** The error that ends in exit code 2 and a pointer to this command's help. */
  final ParameterException wrongUsage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }

  final void require(boolean holds, String message) {
    if (!holds) {
      throw wrongUsage(message);
    }
  }

  final void checkPort(int port) {
    require(
        port >= 0 && port <= MAX_PORT,
        "--port must be from 0 to %d, not %d.".formatted(MAX_PORT, port));
  }

  /** Opens on SIGTERM or Ctrl-C. A shutdown hook would race with the engine's own. */
  static CountDownLatch stopSignal() {
    CountDownLatch stop = new CountDownLatch(1);
    List.of("TERM", "INT").forEach(signal -> Signals.register(signal, stop::countDown));
    return stop;
  }
}
