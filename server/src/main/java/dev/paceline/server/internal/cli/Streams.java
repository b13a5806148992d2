package dev.paceline.server.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.server.internal.output.ProgressBar;
import dev.paceline.server.internal.output.TerminalText;
import java.io.BufferedWriter;
import java.io.Console;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * A command's surroundings. Rows go to {@code out} and all else to {@code err}, both in UTF-8.
 *
 * @param outWidth present if {@code out} is a terminal, and likewise {@code errWidth}
 */
record Streams(
    InputStream in, Writer out, PrintWriter err, OptionalInt outWidth, OptionalInt errWidth) {
  private static final int DEFAULT_WIDTH = 120;

  static Streams ofProcess() {

    return new Streams(
        System.in,
        new BufferedWriter(new OutputStreamWriter(new Stdout(), UTF_8), 1 << 16),
        new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.err, UTF_8)), true),
        width("paceline.stdout.width"),
        width("paceline.stderr.width"));
  }

  /** The terminal that a person is typing at, if any. */
  @SuppressWarnings("SystemConsoleNull") // On Java 22 to 24 the launcher turns the false one off.
  Optional<Console> keyboard() {
    return Optional.ofNullable(in == System.in ? System.console() : null);
  }

  Optional<ProgressBar> progressBar() {
    return errWidth.isPresent()
        ? Optional.of(new ProgressBar(err, errWidth.getAsInt(), System::nanoTime))
        : Optional.empty();
  }

  /** Messages may quote data, which must not steer the terminal. */
  void report(String kind, String message) {
    err.println(kind + ": " + TerminalText.lines(message.replace('\t', ' ')));
  }

  /**
   * Java cannot tell which streams are terminals, so the launcher says: zero for one that is not.
   */
  @SuppressWarnings("SystemConsoleNull") // Without the launcher there is nothing better.
  private static OptionalInt width(String property) {
    Integer stated = Integer.getInteger(property);
    return usable(stated != null ? stated : System.console() == null ? 0 : DEFAULT_WIDTH);
  }

  /** A terminal that does not know its width gives zero, and in one cell nothing fits. */
  static OptionalInt usable(int width) {
    return width > 1 ? OptionalInt.of(width) : OptionalInt.empty();
  }
}
