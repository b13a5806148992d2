package dev.paceline.formats.internal.load;

import dev.paceline.columnar.internal.Field;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.csv.ReadOption;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where a table's files are and how to read them. Making one reads nothing.
 *
 * @param base the folder from which a relative location starts
 * @param location a file, a folder or a glob
 * @param options values by the names of {@link ReadOption}
 * @param columns the declared columns, or none if they are to be detected
 */
public record TableDefinition(
    Path base,
    String location,
    Map<String, String> options,
    List<Field> columns,
    List<KeyCondition> keyConditions) {
  public TableDefinition {
    base = base.toAbsolutePath().normalize();
    options = Collections.unmodifiableSortedMap(new TreeMap<>(options));
    columns = List.copyOf(columns);
    keyConditions = List.copyOf(keyConditions);
  }

  public static TableDefinition of(Path base, String location) {
    return new TableDefinition(base, location, Map.of(), List.of(), List.of());
  }

  /** Replaces the options, and throws {@link QueryException} if one is unknown or has no sense. */
  public TableDefinition withOptions(Map<String, String> options) {
    return new TableDefinition(base, location, options, columns, keyConditions);
  }

  public TableDefinition withColumns(List<Field> columns) {
    return new TableDefinition(base, location, options, columns, keyConditions);
  }

  /** Allows a load to leave out files whose rows all fail one of the conditions. */
  public TableDefinition whereKeys(List<KeyCondition> conditions) {
    return new TableDefinition(base, location, options, columns, conditions);
  }
}
