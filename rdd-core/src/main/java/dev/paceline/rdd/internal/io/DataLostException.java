package dev.paceline.rdd.internal.io;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A scratch file is gone or damaged. What it held can be computed again from lineage. */
public final class DataLostException extends RuntimeException {
  DataLostException(Path file, String problem, @Nullable Throwable cause) {
    super("Scratch file " + file + " " + problem, cause);
  }
}
