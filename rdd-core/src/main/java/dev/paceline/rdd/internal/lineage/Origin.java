package dev.paceline.rdd.internal.lineage;

import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The call that made an RDD.
 *
 * @param callSite the user's file and line, or null if the engine made the RDD
 */
public record Origin(String operation, @Nullable String callSite) implements Serializable {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  public static Origin named(String name) {
    return new Origin(name, null);
  }

  /** Describes the call by which this thread entered the RDD API. */
  public static Origin ofCaller() {
    return STACK.walk(
        frames -> {
          StackWalker.StackFrame entry = null;
          for (Iterator<StackWalker.StackFrame> up = frames.iterator(); up.hasNext(); ) {
            StackWalker.StackFrame frame = up.next();
            if (entry != null && !isOurs(frame.getDeclaringClass())) {
              return new Origin(
                  entry.getMethodName(), frame.getFileName() + ":" + frame.getLineNumber());
            }
            entry = frame;
          }
          return named("unknown");
        });
  }

  /** Returns the class from which this thread entered the RDD API. */
  public static Optional<Class<?>> callingClass() {
    return STACK.walk(
        frames ->
            frames
                .<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                .filter(type -> !isOurs(type))
                .findFirst());
  }

  /** Returns whether a class belongs to this module. */
  public static boolean isOurs(Class<?> type) {
    return type.getName().startsWith("dev.paceline.rdd.")
        && type.getProtectionDomain() == Origin.class.getProtectionDomain();
  }

  /**
   * Throws {@code failure} as it is, checked or not, and has the running task name this origin if
   * no other has claimed the failure. Declared to return so that callers can write {@code throw}.
   */
  public RuntimeException blame(Throwable failure) {
    if (TaskContext.get() instanceof Task task) {
      task.blame(this, failure);
    }
    return rethrow(failure);
  }

  /** Throws {@code failure} as it is, so that a job's cause is the user's own exception. */
  public static RuntimeException rethrow(Throwable failure) {
    return Origin.<RuntimeException>throwUnchecked(failure);
  }

  @SuppressWarnings("unchecked")
  private static <E extends Throwable> RuntimeException throwUnchecked(Throwable failure) throws E {
    throw (E) failure;
  }

  @Override
  public String toString() {
    return callSite == null ? operation : operation + " at " + callSite;
  }
}
