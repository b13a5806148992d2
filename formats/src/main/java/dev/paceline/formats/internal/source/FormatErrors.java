package dev.paceline.formats.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.TableFormat;
import dev.paceline.formats.internal.typed.TooLargeException;
import dev.paceline.rdd.task.JobCancelledException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.regex.Pattern;

/** Makes whatever a format throws into an error that names the file. */
public final class FormatErrors {
  /** A step that a format takes on a file. */
  @FunctionalInterface
  public interface Step<T> {
    T run() throws IOException;
  }

  private static final Pattern ROW_OF_CSV =
      Pattern.compile("[^\\p{Cntrl}{\\[]*[,;\t][^\\p{Cntrl}]*[\r\n]");
  private static final int PROBE_BYTES = 256;

  private FormatErrors() {}

  public static <T> T reading(SourceFile file, TableFormat format, Step<T> step) {
    return reading(file, format, "", step);
  }

  /** The place, such as a column, follows the file's name. */
  public static <T> T reading(SourceFile file, TableFormat format, String place, Step<T> step) {
    try {
      return step.run();
    } catch (QueryException | JobCancelledException e) {
      throw e;
    } catch (UncheckedIOException e) {
      throw failure(file, format.name(), place, requireNonNull(e.getCause()));
    } catch (IOException | RuntimeException e) {
      throw failure(file, format.name(), place, e);
    }
  }

  private static QueryException failure(
      SourceFile file, String format, String place, Exception cause) {
    if (Thread.currentThread().isInterrupted()) {
      return FileErrors.cancelled(file.name());
    }
    if (!file.isCurrent()) {
      return new FileChangedException(file.name());
    }
    if (cause instanceof FileSystemException failure) {
      return FileErrors.of(file.name(), failure);
    }
    if (cause instanceof TooLargeException || cause instanceof UnsupportedOperationException) {
      return new QueryException(
          cause instanceof TooLargeException ? ErrorCode.LIMIT_EXCEEDED : ErrorCode.NOT_SUPPORTED,
          "%s%s cannot be read: %s.".formatted(file.name(), place, reason(cause)),
          cause);
    }
    return new QueryException(
        ErrorCode.MALFORMED_FILE,
        "%s%s cannot be read as %s: %s. %s"
            .formatted(file.name(), place, format, reason(cause), advice(file, format)),
        cause);
  }

  /** The JVM's own words for a damaged offset or length would mean nothing to a user. */
  private static String reason(Exception cause) {
    if (cause instanceof EOFException) {
      return "it ends too early";
    }
    String message = cause.getMessage();
    boolean internal =
        cause instanceof IndexOutOfBoundsException
            || cause instanceof NullPointerException
            || cause instanceof ClassCastException
            || cause instanceof NegativeArraySizeException;
    return message == null || internal
        ? "its contents make no sense"
        : message.lines().findFirst().orElse("").replaceFirst("\\.$", "");
  }

  private static String advice(SourceFile file, String format) {
    byte[] start;
    try {
      start = file.open(0, ReadProgress.NONE).readNBytes(PROBE_BYTES);
    } catch (IOException e) {
      return "Check that it can be read.";
    }
    if (start.length == 0) {
      return "The file is empty.";
    }
    Signatures.Kind kind = Signatures.of(start).orElse(null);
    if (kind == null && ROW_OF_CSV.matcher(new String(start, UTF_8)).lookingAt()) {
      return "It looks like CSV. Rename it, or set format => 'csv'.";
    }
    return kind == null || format.equals(kind.format())
        ? "It may be cut off or damaged; fetch or write it again."
        : "It seems to be %s. %s.".formatted(kind.description(), kind.advice());
  }
}
