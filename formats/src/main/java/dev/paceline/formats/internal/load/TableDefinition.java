package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Field;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.CsvOptions;
import dev.paceline.formats.internal.csv.ReadOption;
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
 * @param location a file, a folder or a glob
 * @param options values by the names of {@link ReadOption}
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

  /** Replaces the options, and throws {@link QueryException} if one is unknown or has no sense. */
  public TableDefinition withOptions(Map<String, String> options) {
    CsvOptions.of(options, columns);
    return new TableDefinition(base, location, options, columns, confinement);
  }

  /**
   * Throws {@link QueryException} if a name repeats, or text cannot be read as one of the types.
   */
  public TableDefinition withColumns(List<Field> columns) {
    CsvOptions.of(options, columns);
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
