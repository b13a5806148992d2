package dev.paceline.jdbc.internal.service;

import dev.paceline.columnar.internal.Schema;
import java.util.List;
import java.util.Optional;

/**
 * What is known of an outcome before its rows.
 *
 * @param schema empty for a statement that gives no rows
 * @param updateCount the rows that such a statement wrote
 */
public record Heading(Optional<Schema> schema, long updateCount, List<String> warnings) {
  public static Heading ofRows(Schema schema, List<String> warnings) {
    return new Heading(Optional.of(schema), -1, warnings);
  }

  public static Heading ofCount(long updateCount, List<String> warnings) {
    return new Heading(Optional.empty(), updateCount, warnings);
  }
}
