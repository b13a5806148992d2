package dev.paceline.sql.internal.catalog;

import dev.paceline.sql.internal.syntax.Names;
import java.util.Map;
import java.util.function.Consumer;

/** Some entries of the catalog, by {@link Names#key}. Thread-safe. */
interface Store {
  /** As they are now; the map does not change. */
  Map<String, Entry> entries();

  /** Applies a change to the latest entries, wholly or not at all. */
  void change(Consumer<Map<String, Entry>> change);
}
