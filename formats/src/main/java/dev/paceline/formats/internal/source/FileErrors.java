package dev.paceline.formats.internal.source;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.lineage.Task;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;

/** Words for the ways in which reading a file fails. */
public final class FileErrors {
  private FileErrors() {}

  public static QueryException of(String file, IOException cause) {
    Optional<String> executor = Task.remoteExecutor();
    if (cause instanceof NoSuchFileException && executor.isPresent()) {
      return new QueryException(
          ErrorCode.FILE_NOT_FOUND,
          "%s cannot see %s. Every executor needs the files at the same path, on a shared file system."
              .formatted(executor.get(), file),
          cause);
    }
    if (cause instanceof NoSuchFileException) {
      return new QueryException(
          ErrorCode.FILE_NOT_FOUND, file + " does not exist. Check the path.", cause);
    }
    if (cause instanceof AccessDeniedException) {
      return new QueryException(
          ErrorCode.PERMISSION_DENIED, "No permission to read " + file + ".", cause);
    }
    if (cause instanceof java.nio.file.NotDirectoryException) {
      return new QueryException(ErrorCode.FILE_NOT_FOUND, file + " is not a folder.", cause);
    }
    if (Thread.currentThread().isInterrupted()) {
      return cancelled(file);
    }
    return new QueryException(
        ErrorCode.IO_ERROR, "Cannot read %s: %s.".formatted(file, cause.getMessage()), cause);
  }

  public static QueryException cancelled(String file) {
    return new QueryException(ErrorCode.CANCELLED, "Reading " + file + " was cancelled.");
  }
}
