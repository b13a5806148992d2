package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.internal.io.Elements;
import dev.paceline.rdd.internal.io.Wire;
import dev.paceline.rdd.internal.lineage.Origin;
import java.io.FileNotFoundException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/**
 * Carries a task's exception to the driver in {@link Wire} form. Spark could not load its class
 * there, and would take an {@code OutOfMemoryError} among its causes for the end of the executor.
 */
public final class TaskFailure extends RuntimeException {
  private final byte[] thrown;
  private final Origin blamed;
  private final String advice;

  TaskFailure(Throwable failure, Origin blamed, ExecutorTask task) {
    super(failure.toString());
    setStackTrace(failure.getStackTrace());
    this.thrown = serialized(failure, task.codecs().wire());
    this.blamed = blamed;
    this.advice =
        missesFile(failure)
            ? ". %s cannot see that path. Every executor needs it, on a shared file system."
                .formatted(task.describeExecutor())
            : "";
  }

  private static byte[] serialized(Throwable failure, Wire wire) {
    try {
      return wire.write(failure);
    } catch (RuntimeException e) {
      RuntimeException substitute = new RuntimeException(failure.toString());
      substitute.setStackTrace(failure.getStackTrace());
      return wire.write(substitute);
    }
  }

  private static boolean missesFile(@Nullable Throwable failure) {
    return failure != null
        && (failure instanceof FileNotFoundException
            || failure instanceof NoSuchFileException
            || missesFile(failure.getCause()));
  }

  /** Returns a copy of the exception, or this one if the driver lacks its class. */
  public Throwable thrown(Wire wire) {
    try {
      return Elements.cast(wire.read(thrown));
    } catch (RuntimeException | LinkageError e) {
      return this;
    }
  }

  /** Words the end of a job as the local backend does. */
  public String describe(int partition, Origin rdd, int tries) {
    return "Partition %d of %s failed %s%s: %s%s"
        .formatted(
            partition,
            rdd,
            tries == 1 ? "once" : tries + " times",
            blamed.equals(rdd) ? "" : " in " + blamed,
            getMessage(),
            advice);
  }
}
