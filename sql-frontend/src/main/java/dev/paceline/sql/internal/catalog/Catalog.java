package dev.paceline.sql.internal.catalog;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.load.DataFolder;
import dev.paceline.formats.internal.load.LoadSettings;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The names that one session sees. Its temporary tables hide the engine's, those hide the ones in
 * the catalog file, and those hide the data files. Nothing is remembered between calls, so each
 * statement sees the folder as it is. Thread-safe.
 */
public final class Catalog implements AutoCloseable {
  /** An entry, and the store that has it; data files are in none. */
  record Placed(Entry entry, @Nullable Store store) {}

  private static final int MAX_LISTED_TABLES = 12;

  private final Database database;
  private final Access access;
  private final Locations locations;
  private final Store temporary = new MemoryStore();

  /** Those that hide others come first. */
  private final List<Store> stores;

  public Catalog(Database database, Access access) {
    this.database = database;
    this.access = access;
    this.locations = new Locations(database.folder().map(Database.Folder::path), access);
    this.stores =
        Stream.concat(
                Stream.of(temporary, database.memory()),
                database.folder().map(Database.Folder::store).stream())
            .toList();
  }

  public Locations locations() {
    return locations;
  }

  public CatalogWriter writer() {
    return new CatalogWriter(this, database, access);
  }

  public CatalogReader reader(LoadSettings settings, Consumer<String> warnings) {
    return new CatalogReader(this, database, settings, warnings);
  }

  /** By name. No data file is read. */
  public List<TableInfo> tables() {
    return visible(warning -> {}).values().stream()
        .map(
            placed ->
                new TableInfo(
                    placed.entry().name(),
                    placed.entry() instanceof FoundTable.View
                        ? TableInfo.Kind.VIEW
                        : TableInfo.Kind.TABLE,
                    temporary.equals(placed.store())))
        .sorted(Comparator.comparing(TableInfo::name, String.CASE_INSENSITIVE_ORDER))
        .toList();
  }

  /** The entry of that name in any case, or else the only one that matches loosely. */
  public Entry entry(String name, Consumer<String> warnings) {
    return find(name, true, warnings).orElseThrow(() -> unknown(name)).entry();
  }

  public List<TableUsage> temporaryUsage() {
    return MemoryTable.usageOf(temporary);
  }

  Store temporary() {
    return temporary;
  }

  Optional<Placed> find(String name, boolean loosely, Consumer<String> warnings) {
    for (Store store : stores) {
      Entry entry = entriesOf(store, warnings).get(Names.key(name));
      if (entry != null) {
        return Optional.of(new Placed(entry, store));
      }
    }
    Map<String, Placed> visible = visible(warning -> {}, file -> Names.startAlike(file, name));
    List<String> matches =
        Names.matching(name, visible.keySet()).stream()
            .filter(match -> loosely || match.equalsIgnoreCase(name))
            .toList();
    if (matches.size() > 1) {
      throw new QueryException(
          ErrorCode.AMBIGUOUS_NAME,
          "The table name \"%s\" could be %s. Write one of them exactly."
              .formatted(name, matches.stream().map(Names::quoted).collect(joining(" or "))));
    }
    return matches.stream().findFirst().map(visible::get);
  }

  Optional<Placed> findTemporary(String name) {
    return Optional.ofNullable(temporary.entries().get(Names.key(name)))
        .map(entry -> new Placed(entry, temporary));
  }

  static QueryException unknownTemporary(String name) {
    return new QueryException(
        ErrorCode.UNKNOWN_TABLE, "There is no temporary table \"" + name + "\".");
  }

  QueryException unknown(String name) {
    List<String> problems = new ArrayList<>();
    Set<String> names = visible(problems::add).keySet();
    String hint = NearNames.hint(name, names);
    if (hint.isEmpty()) {
      hint =
          names.isEmpty()
              ? " There are no tables yet."
              : names.size() > MAX_LISTED_TABLES
                  ? " SHOW TABLES lists them all."
                  : " The tables are "
                      + names.stream().map(Names::quoted).collect(joining(", "))
                      + ".";
    }
    return new QueryException(
        ErrorCode.UNKNOWN_TABLE,
        "There is no table \""
            + name
            + "\"."
            + hint
            + problems.stream().map(problem -> " " + problem).collect(joining()));
  }

  /** By their exact names, as data files can differ by case alone. */
  private Map<String, Placed> visible(Consumer<String> warnings) {
    return visible(warnings, file -> true);
  }

  private Map<String, Placed> visible(Consumer<String> warnings, Predicate<String> fileNames) {
    Map<String, Placed> visible = new TreeMap<>();
    Set<String> taken = new HashSet<>(Set.of(TableFiles.FOLDER));
    for (Store store : stores) {
      entriesOf(store, warnings)
          .forEach(
              (key, entry) -> {
                if (taken.add(key)) {
                  visible.put(entry.name(), new Placed(entry, store));
                }
              });
    }
    Map<String, TableDefinition> dataFiles =
        database
            .folder()
            .<Map<String, TableDefinition>>map(
                folder -> DataFolder.tables(folder.path(), fileNames))
            .orElse(Map.of());
    dataFiles.forEach(
        (name, definition) -> {
          if (!taken.contains(Names.key(name))) {
            visible.put(name, new Placed(new Entry.DataFiles(name, definition), null));
          }
        });
    return visible;
  }

  /** A damaged catalog file does not hide the other tables. */
  private static Map<String, Entry> entriesOf(Store store, Consumer<String> warnings) {
    try {
      return store.entries();
    } catch (QueryException e) {
      warnings.accept(e.getMessage());
      return Map.of();
    }
  }

  @Override
  public void close() {
    temporary.change(Map::clear);
  }
}
