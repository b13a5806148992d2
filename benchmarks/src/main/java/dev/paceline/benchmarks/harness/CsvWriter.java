package dev.paceline.benchmarks.harness;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes generated rows as CSV, cell by cell; null is an empty cell. Commons CSV would make a
 * string of every number and scan it for quotes, which is most of the work at these sizes.
 */
public final class CsvWriter implements Closeable {
  private static final int FLUSH_AT_CHARS = 1 << 16;

  private final Writer file;
  private final StringBuilder pending = new StringBuilder();

  public CsvWriter(Path path, List<String> header) throws IOException {
    file = Files.newBufferedWriter(path);
    header.forEach(this::text);
    endRow();
  }

  public CsvWriter empty() {
    pending.append(',');
    return this;
  }

  public CsvWriter text(@Nullable String value) {
    if (value == null) {
      return empty();
    }
    if (value.indexOf(',') >= 0 || value.indexOf('"') >= 0 || value.indexOf('\n') >= 0) {
      pending.append('"').append(value.replace("\"", "\"\"")).append("\",");
    } else {
      pending.append(value).append(',');
    }
    return this;
  }

  public CsvWriter integer(long value) {
    pending.append(value).append(',');
    return this;
  }

  /** Writes a number of hundredths with two decimal places. */
  public CsvWriter cents(long value) {
    long size = Math.abs(value);
    pending.append(value < 0 ? "-" : "").append(size / 100).append('.');
    pending.append(size / 10 % 10).append(size % 10).append(',');
    return this;
  }

  public CsvWriter date(LocalDate value) {
    pending.append(value).append(',');
    return this;
  }

  public void endRow() throws IOException {
    pending.setCharAt(pending.length() - 1, '\n');
    if (pending.length() >= FLUSH_AT_CHARS) {
      file.append(pending);
      pending.setLength(0);
    }
  }

  @Override
  public void close() throws IOException {
    try (file) {
      file.append(pending);
    }
  }
}
