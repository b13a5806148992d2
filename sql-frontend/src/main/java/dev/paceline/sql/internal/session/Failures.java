package dev.paceline.sql.internal.session;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.io.DataLostException;
import dev.paceline.rdd.internal.io.SpillFailedException;
import dev.paceline.rdd.internal.remote.ClusterException;
import dev.paceline.rdd.internal.storage.InputLostException;
import dev.paceline.rdd.task.JobCancelledException;
import java.io.IOException;

/** Turns whatever a statement throws into an error that is fit for its user. */
final class Failures {
  private Failures() {}

  static QueryException explain(Throwable failure) {
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof QueryException explained) {
        return explained;
      }
      if (cause instanceof JobCancelledException) {
        return new QueryException(ErrorCode.CANCELLED, "The query was cancelled.", failure);
      }
      if (cause instanceof ClusterException cluster) {
        return new QueryException(ErrorCode.CONNECTION_FAILED, cluster.getMessage(), failure);
      }
      if (cause instanceof InputLostException || cause instanceof DataLostException) {
        return new QueryException(
            ErrorCode.IO_ERROR,
            "Spilled data was deleted or damaged, and could not be computed again: either rows had already been returned, or it kept happening. Run the query again, or set spill_dir to a folder that nothing else cleans.",
            failure);
      }
      if (cause instanceof SpillFailedException spill) {
        return cannotSpill(spill);
      }

      root = cause;
    }
    if (root instanceof OutOfMemoryError) {
      return new QueryException(
          ErrorCode.OUT_OF_MEMORY,
          "The query ran out of memory. Give Java a larger heap, or lower memory_limit so that it"
              + " spills sooner.",
          failure);
    }
    if (root instanceof StackOverflowError) {
      return new QueryException(
          ErrorCode.LIMIT_EXCEEDED,
          "The statement nests too deeply. Name its parts with WITH, or store them in temporary"
              + " tables.",
          failure);
    }
    if (root instanceof IOException) {
      return new QueryException(
          ErrorCode.IO_ERROR, "Reading or writing a file failed: " + root.getMessage(), failure);
    }

    String detail = root.toString().lines().findFirst().orElse("");
    return new QueryException(
        ErrorCode.INTERNAL_ERROR,
        "Paceline failed on this statement through a fault of its own. Please report it with the"
            + " statement. ("
            + detail
            + ")",
        failure);
  }

  private static QueryException cannotSpill(SpillFailedException failure) {
    String problem = "Memory is short, and " + failure.writer() + " cannot spill";
    return failure.isOverQuota()
        ? new QueryException(
            ErrorCode.LIMIT_EXCEEDED,
            problem
                + ": spilled data would take more than spill_limit. Raise spill_limit or memory_limit.",
            failure)
        : new QueryException(
            ErrorCode.IO_ERROR,
            "%s to %s: %s. Free some space there, set spill_dir to another folder, or raise memory_limit."
                .formatted(
                    problem, failure.folder(), requireNonNull(failure.getCause()).getMessage()),
            failure);
  }
}
