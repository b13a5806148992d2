package dev.paceline.server.internal.output;

import dev.paceline.formats.internal.load.LoadListener;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;

/** Draws a file's loading on one line of a terminal, once it has proved to be slow. Thread-safe. */
public final class ProgressBar implements LoadListener {
  private static final Duration QUIET_START = Duration.ofMillis(500);
  private static final Duration INTERVAL = Duration.ofMillis(100);
  private static final int BAR_CELLS = 20;
  private static final String ERASE_LINE = "\r\u001b[K";

  private final PrintWriter terminal;
  private final int width;
  private final LongSupplier nanoClock;
  private boolean loading;
  private boolean drawn;
  private long nextDraw;

  public ProgressBar(PrintWriter terminal, int width, LongSupplier nanoClock) {
    this.terminal = terminal;
    this.width = width;
    this.nanoClock = nanoClock;
  }

  @Override
  public synchronized void progress(String location, long bytesDone, long bytesTotal) {
    long now = nanoClock.getAsLong();
    if (bytesDone >= bytesTotal) {
      erase();
    } else if (!loading) {
      loading = true;
      nextDraw = now + QUIET_START.toNanos();
    } else if (now - nextDraw >= 0) {
      nextDraw = now + INTERVAL.toNanos();
      int percent = (int) (100.0 * bytesDone / bytesTotal);
      int filled = percent * BAR_CELLS / 100;
      String line =
          "[%s%s] %2d%% Loading %s"
              .formatted("#".repeat(filled), ".".repeat(BAR_CELLS - filled), percent, location);
      terminal.print(ERASE_LINE + TerminalText.cut(TerminalText.oneLine(line), width - 1));
      terminal.flush();
      drawn = true;
    }
  }

  /** Clears the line, as is needed after a load that failed. */
  public synchronized void erase() {
    if (drawn) {
      terminal.print(ERASE_LINE);
      terminal.flush();
    }
    loading = false;
    drawn = false;
  }
}
