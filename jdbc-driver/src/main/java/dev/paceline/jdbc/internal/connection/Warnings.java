package dev.paceline.jdbc.internal.connection;

import java.sql.SQLWarning;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A chain of distinct warnings, whose objects stay the same from call to call. Thread-safe. */
final class Warnings {
  private final Set<String> messages = new HashSet<>();
  private @Nullable SQLWarning first;

  synchronized void addAll(List<String> more) {
    for (String message : more) {
      if (messages.add(message)) {
        SQLWarning warning = new SQLWarning(message, "01000");
        if (first == null) {
          first = warning;
        } else {
          first.setNextWarning(warning);
        }
      }
    }
  }

  synchronized void clear() {
    messages.clear();
    first = null;
  }

  synchronized @Nullable SQLWarning chain() {
    return first;
  }
}
