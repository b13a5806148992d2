package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Field;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Where a table's files are and how to read them. Making one reads nothing.
 *
 * @param base the folder from which a relative location starts
 * @param location a file, a folder or a glob, as a path or a URL
 * @param options by name; which there are depends on the format, so a load checks them
 * @param columns the declared columns, or none if they are to be detected
 * @param confinement the folder outside which nothing may be read
 */
public record TableDefinition(
    Path base,
    String location,
    Map<String, String> options,
    List<Field> columns,
    Optional<Path> confinement) {
  public TableDefinition {
    base = base.toAbsolutePath().normalize();
    options = Collections.unmodifiableSortedMap(new TreeMap<>(options));
    columns = List.copyOf(columns);
  }

  public static TableDefinition of(Path base, String location) {
    return new TableDefinition(base, location, Map.of(), List.of(), Optional.empty());
  }

  public TableDefinition withOptions(Map<String, String> options) {
    return new TableDefinition(base, location, options, columns, confinement);
  }

  public TableDefinition withColumns(List<Field> columns) {
    return new TableDefinition(base, location, options, columns, confinement);
  }

  /** Makes a load refuse a location, match or link that leads outside a folder. */
  public TableDefinition confinedTo(Path folder) {
    return new TableDefinition(base, location, options, columns, Optional.of(folder));
  }

  /** The definition without what differs from query to query. */
  TableDefinition identity() {
    return new TableDefinition(base, location, options, columns, Optional.empty());
  }

  /** What messages call the table. */
  String label() {
    return location.isEmpty() ? String.valueOf(base.getFileName()) : location;
  }
}
