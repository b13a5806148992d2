package dev.paceline.server.internal.monitor;

import com.google.common.io.CountingOutputStream;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * Appends to a new {@link EventLog}. Work is written when it has ended, and once before that if it
 * is seen running, so that the log of a program that was killed shows what it was doing. A failure
 * to write ends the log with a warning, and never the program. Thread-safe.
 */
final class EventLogWriter implements AutoCloseable {
  private static final long MAX_BYTES = 1L << 30;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private record Followed(String key, History.Entry<?> entry) {}

  private final Subject subject;
  private final Consumer<String> warnings;
  private final Path file;
  private final CountingOutputStream out;
  private final Queue<Followed> arrived = new ConcurrentLinkedQueue<>();
  private final List<Followed> running = new ArrayList<>();
  private final Map<String, Object> lastWritten = new HashMap<>();
  private final Thread atExit = new Thread(this::finish, "paceline-event-log");
  private volatile boolean finished;

  EventLogWriter(Path folder, Subject subject, Consumer<String> warnings) {
    this.subject = subject;
    this.warnings = warnings;
    try {
      // Unique, and readable only by its owner.
      file =
          Files.createTempFile(
              Files.createDirectories(folder),
              EventLog.PREFIX + STAMP.format(Instant.now()) + "-",
              EventLog.SUFFIX);
      out = new CountingOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
      write(EventLog.HEADER, EventLog.VERSION);
      out.flush();
    } catch (IOException e) {
      throw new QueryException(
          ErrorCode.IO_ERROR,
          "Cannot start an event log in " + folder + ". Name a folder that can be written to.",
          e);
    }
    Runtime.getRuntime().addShutdownHook(atExit);
  }

  Path file() {
    return file;
  }

  void follow(String key, History.Entry<?> entry) {
    if (!finished) {
      arrived.add(new Followed(key, entry));
    }
  }

  synchronized void catchUp() {
    if (!arrived.isEmpty() || !running.isEmpty()) {
      writeNews();
    }
  }

  @Override
  public void close() {
    finish();
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException alreadyExiting) {
      // The hook will find nothing left to do.
    }
  }

  private synchronized void finish() {
    writeNews();
    stop();
  }

  private void writeNews() {
    if (finished) {
      return;
    }
    try {
      writeWork();
      writeIfChanged(EventLog.SETTINGS, subject.settings());
      writeIfChanged(EventLog.STORAGE, subject.storage());
      writeIfChanged(EventLog.STATUS, subject.backend().status());
      out.flush();
      if (out.getCount() > MAX_BYTES) {
        warnings.accept("The event log " + file + " has reached 1 GiB, and records nothing more.");
        stop();
      }
    } catch (IOException e) {
      warnings.accept(
          "Cannot write the event log " + file + ": " + e.getMessage() + ". It ends here.");
      stop();
    }
  }

  private void writeWork() throws IOException {
    for (Iterator<Followed> earlier = running.iterator(); earlier.hasNext(); ) {
      Followed work = earlier.next();
      if (work.entry().hasEnded()) {
        write(work.key(), work.entry().report());
        earlier.remove();
      }
    }
    for (int left = arrived.size(); left > 0; left--) {
      Followed work = arrived.remove();
      if (!work.entry().hasEnded()) {
        running.add(work);
      }
      write(work.key(), work.entry().report());
    }
  }

  private void writeIfChanged(String key, Object value) throws IOException {
    if (!value.equals(lastWritten.put(key, value))) {
      write(key, value);
    }
  }

  private void write(String key, Object value) throws IOException {
    out.write(EventLog.JSON.writeValueAsBytes(Map.of(key, value)));
    out.write('\n');
  }

  private void stop() {
    finished = true;
    arrived.clear();
    running.clear();
    try {
      out.close();
    } catch (IOException e) {
      // All that could be written was flushed, or has been reported.
    }
  }
}
