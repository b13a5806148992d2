package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.jdbc.JdbcTable;
import dev.paceline.formats.internal.jdbc.OtherDatabase;
import dev.paceline.formats.internal.jdbc.Passwords;
import dev.paceline.formats.internal.load.LoadSettings;
import dev.paceline.formats.internal.load.Snapshot;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.table.MemoryTables;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.sql.internal.statement.Namespace;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.TypeNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Loads the tables of one statement. */
public final class CatalogReader {

  private final Catalog catalog;
  private final Database database;
  private final LoadSettings settings;
  private final Consumer<String> warnings;

  CatalogReader(
      Catalog catalog, Database database, LoadSettings settings, Consumer<String> warnings) {
    this.catalog = catalog;
    this.database = database;
    this.settings = settings;
    this.warnings = warnings;
  }

  /** The table as it is now. Files that have changed are parsed first. */
  public FoundTable read(TableReference reference) {
    if (reference instanceof TableReference.Rejected rejected) {
      Entry entry = entry(rejected.table());
      TableDefinition files =
          filesOf(entry)
              .filter(table -> !OtherDatabase.isUrl(table.location()))
              .orElseThrow(
                  () ->
                      new QueryException(
                          ErrorCode.INVALID_ARGUMENT,
                          "\""
                              + entry.name()
                              + "\" is not read from CSV files, so it has no rejected rows."));
      return new FoundTable.Rows(
          "rejected_rows", database.loader().load(files, settings).rejected());
    }
    Entry entry = entry(reference);
    if (entry instanceof FoundTable.View view) {
      return view;
    }
    if (entry instanceof MemoryTable table) {
      return new FoundTable.Rows(table.name(), table.data(), table.shape());
    }

    if (entry instanceof Entry.Stored table) {
      return stored(reference, table);
    }
    TableDefinition definition = filesOf(entry).orElseThrow();
    if (OtherDatabase.isUrl(definition.location())) {
      return new FoundTable.Rows(entry.name(), inOtherDatabase(definition));
    }
    Snapshot snapshot = database.loader().load(definition, settings);
    snapshot.warnings().forEach(warnings);
    return new FoundTable.Rows(
        entry.name(), snapshot.data(), snapshot.dialect(), Optional.empty(), Optional.empty());
  }

  /**
   * The table without its rows. For a large file that is not yet loaded, the types are a forecast.
   */
  public FoundTable peek(TableReference reference) {
    if (reference instanceof TableReference.Rejected) {
      return read(reference);
    }
    Entry entry = entry(reference);
    if (entry instanceof FoundTable.View view) {
      return view;
    }
    Schema schema =
        shapeOf(entry).map(TableShape::schema).orElseGet(() -> peek(filesOf(entry).orElseThrow()));
    return new FoundTable.Rows(entry.name(), MemoryTables.of(schema, List.of()));
  }

  public Schema peek(TableDefinition files) {
    return OtherDatabase.isUrl(files.location())
        ? inOtherDatabase(files).schema()
        : database.loader().peek(files, settings).asNullable();
  }

  private TableData inOtherDatabase(TableDefinition table) {
    if (!table.columns().isEmpty()) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "A table of another database has that database's columns. Leave out the list.");
    }
    return JdbcTable.open(table.location(), table.options(), warnings);
  }

  /** What CREATE TABLE declared, for a table that was made so. */
  public static Optional<TableShape> shapeOf(Entry entry) {
    if (entry instanceof MemoryTable table) {
      return Optional.of(table.shape());
    }
    return entry instanceof Entry.Stored table ? Optional.of(table.shape()) : Optional.empty();
  }

  /** A writer may replace a file between our reading of the catalog and of the file. */
  private FoundTable stored(TableReference reference, Entry.Stored table) {
    try {
      return new FoundTable.Rows(
          table.name(), database.folder().orElseThrow().files().read(table), table.shape());
    } catch (QueryException e) {
      if (e.code() != ErrorCode.FILE_NOT_FOUND || entry(reference).equals(table)) {
        throw e;
      }
      return read(reference);
    }
  }

  private Entry entry(TableReference reference) {
    if (reference instanceof TableReference.Location location) {
      return new Entry.External(Passwords.hidden(location.path()), definition(location));
    }
    List<String> parts = ((TableReference.Named) reference).parts();
    Optional<String> foreign =
        parts.subList(0, parts.size() - 1).stream()
            .filter(part -> !Namespace.isOurs(part))
            .findFirst();
    String name = foreign.isEmpty() ? parts.get(parts.size() - 1) : String.join(".", parts);
    if (parts.size() > 1
        && foreign.isEmpty()
        && parts.subList(0, parts.size() - 1).stream().anyMatch(Namespace::isTemporary)) {
      return catalog.findTemporary(name).orElseThrow(() -> Catalog.unknownTemporary(name)).entry();
    }
    Optional<Catalog.Placed> placed = catalog.find(name, true, warnings);
    if (placed.isPresent()) {
      return placed.get().entry();
    }
    // As in FROM trips.csv and FROM "2024/*.csv".
    if (FileNames.stemOfDataFile(name) != null) {
      return entry(new TableReference.Location(name, Map.of()));
    }
    throw foreign.isEmpty()
        ? catalog.unknown(name)
        : new QueryException(ErrorCode.UNKNOWN_TABLE, Namespace.noSuchSchema(foreign.get()));
  }

  /** As in DuckDB, the option {@code columns} declares the name and type of every column. */
  private TableDefinition definition(TableReference.Location location) {
    Map<String, String> options = new HashMap<>(location.options());
    String declared = options.remove("columns");
    List<Field> columns = new ArrayList<>();
    if (declared != null) {
      SqlText text = SqlText.of("(" + declared + ")");
      columns =
          Cursor.over(text, Lexer.tokens(text))
              .list(in -> new Field(in.name("a column name").text(), TypeNames.read(in), true));
    }
    return catalog.locations().toRead(location.path()).withOptions(options).withColumns(columns);
  }

  /**
   * Only what the engine's own program has registered is beyond confinement: a remote user may have
   * written an external table into the catalog file.
   */
  private Optional<TableDefinition> filesOf(Entry entry) {
    if (entry instanceof Entry.DataFiles files) {
      return Optional.of(catalog.locations().confined(files.definition()));
    }
    if (!(entry instanceof Entry.External table)) {
      return Optional.empty();
    }
    boolean registered = table.equals(database.memory().entries().get(Names.key(table.name())));
    return Optional.of(
        registered ? table.definition() : catalog.locations().confined(table.definition()));
  }
}
