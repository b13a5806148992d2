package dev.paceline.rdd.internal.storage;

import dev.paceline.rdd.internal.lineage.Node;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Something stored that a task counted on is gone, and has been struck from its store. The task is
 * not at fault, and can run again once the input is back.
 */
public final class InputLostException extends RuntimeException {
  private final Node<?> node;
  private final boolean changed;

  public InputLostException(Node<?> node, @Nullable Throwable cause) {
    this(node, "was lost", cause, false);
  }

  private InputLostException(
      Node<?> node, String fate, @Nullable Throwable cause, boolean changed) {
    super("The stored output of " + node.origin() + " " + fate, cause);
    this.node = node;
    this.changed = changed;
  }

  static InputLostException changed(Node<?> node) {
    return new InputLostException(
        node, "was lost, and came out differently when computed again", null, true);
  }

  /** Returns whether the output cannot be had as it was, so that all work based on it is void. */
  public boolean isChanged() {
    return changed;
  }

  /** Finds a loss among the causes of {@code failure}, as user code may have wrapped it. */
  public static @Nullable InputLostException behind(Throwable failure) {
    Set<Throwable> seen = new HashSet<>();
    for (Throwable cause = failure; cause != null && seen.add(cause); cause = cause.getCause()) {
      if (cause instanceof InputLostException loss) {
        return loss;
      }
    }
    return null;
  }

  /** Returns the shuffle, broadcast or persisted RDD whose output is gone. */
  public Node<?> node() {
    return node;
  }
}
