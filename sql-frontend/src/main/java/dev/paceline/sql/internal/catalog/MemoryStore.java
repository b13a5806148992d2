package dev.paceline.sql.internal.catalog;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Entries that last as long as their session or engine. */
final class MemoryStore implements Store {
  private volatile Map<String, Entry> entries = Map.of();

  @Override
  public Map<String, Entry> entries() {
    return entries;
  }

  @Override
  public synchronized void change(Consumer<Map<String, Entry>> change) {
    Map<String, Entry> before = entries;
    Map<String, Entry> after = new HashMap<>(before);
    change.accept(after);
    entries = after;
    before.forEach(
        (key, entry) -> {
          if (entry instanceof MemoryTable table && !table.equals(after.get(key))) {
            table.free();
          }
        });
  }
}
