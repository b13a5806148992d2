package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import java.util.Iterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Creates, fills and drops tables and views. It never changes or deletes a user's file. */
public final class CatalogWriter {
  private final Catalog catalog;
  private final Database database;
  private final Access access;

  CatalogWriter(Catalog catalog, Database database, Access access) {
    this.catalog = catalog;
    this.database = database;
    this.access = access;
  }

  /** False if the name is taken and the statement says IF NOT EXISTS. Asked before any work. */
  public boolean mayCreate(Statement.Creation creation, boolean view) {
    Store store = storeFor(creation);
    String name = creation.name().text();
    Optional<Catalog.Placed> other =
        creation.temporary() ? Optional.empty() : catalog.find(name, false, warning -> {});
    if (other.isPresent()
        && !store.equals(other.get().store())
        && !catalog.temporary().equals(other.get().store())) {
      if (creation.ifExists() == Statement.IfExists.KEEP) {
        return false;
      }
      throw new QueryException(
          ErrorCode.ALREADY_EXISTS, describe(other.get().entry()) + " Choose another name.");
    }
    return mayReplace(creation, store.entries().get(Names.key(name)), view);
  }

  /**
   * Adds a view or an external table. The latter may take the name of the data file that it reads.
   */
  public void define(Statement.Creation creation, Entry entry) {
    storeFor(creation)
        .change(
            entries -> {
              if (mayReplace(
                  creation,
                  entries.get(Names.key(entry.name())),
                  entry instanceof FoundTable.View)) {
                entries.put(Names.key(entry.name()), entry);
              } else if (entry instanceof MemoryTable table) {
                table.free();
              }
            });
  }

  public void createTable(Statement.Creation creation, TableShape shape, Iterator<Batch> rows) {
    String name = creation.name().text();
    if (storeFor(creation) instanceof FolderStore) {
      database
          .folder()
          .orElseThrow()
          .storedTables()
          .create(name, shape, rows, entry -> define(creation, entry));
      return;
    }
    MemoryTable table = new MemoryTable(name, shape, database.space());
    try {
      table.append(rows);
      define(creation, table);
    } catch (RuntimeException | OutOfMemoryError e) {
      table.free();
      throw e;
    }
  }

  /** A table that takes INSERT. */
  public Entry insertable(String name) {
    Entry entry = writable(name).entry();
    if (CatalogReader.shapeOf(entry).isEmpty()) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          describe(entry) + " Copy it with CREATE TABLE ... AS to change it.");
    }
    return entry;
  }

  public void insert(Entry table, Iterator<Batch> rows) {
    if (table instanceof MemoryTable inMemory) {
      inMemory.append(rows);
    } else {
      database.folder().orElseThrow().storedTables().append((Entry.Stored) table, rows);
    }
  }

  /** A table that takes UPDATE and DELETE. */
  public MemoryTable updatable(String name) {
    if (insertable(name) instanceof MemoryTable table) {
      return table;
    }
    throw new QueryException(
        ErrorCode.NOT_SUPPORTED,
        "UPDATE and DELETE work only on tables in memory. Write CREATE OR REPLACE TABLE %1$s AS SELECT ... FROM %1$s."
            .formatted(Names.quoted(name)));
  }

  public void drop(Statement.Drop drop) {
    String name = drop.name().text();
    if (drop.ifExists() && catalog.find(name, false, warning -> {}).isEmpty()) {
      return;
    }
    Catalog.Placed placed = writable(name);
    Store store = placed.store();
    if (store == null) {
      throw new QueryException(
          ErrorCode.PERMISSION_DENIED,
          describe(placed.entry()) + " Delete the file yourself to drop it.");
    }
    store.change(
        entries -> {
          Entry dropped = entries.remove(Names.key(name));
          if (dropped != null && (dropped instanceof FoundTable.View) != drop.view()) {
            throw wrongKind(dropped, "DROP");
          }
        });
  }

  private Catalog.Placed writable(String name) {
    Catalog.Placed placed =
        catalog.find(name, false, warning -> {}).orElseThrow(() -> catalog.unknown(name));
    if (!catalog.temporary().equals(placed.store())) {
      access.requireWritable();
    }
    return placed;
  }

  private Store storeFor(Statement.Creation creation) {
    if (creation.temporary()) {
      return catalog.temporary();
    }
    access.requireWritable();
    return database.folder().map(Database.Folder::store).orElse(database.memory());
  }

  private static boolean mayReplace(
      Statement.Creation creation, @Nullable Entry existing, boolean view) {
    if (existing == null) {
      return true;
    }
    if (creation.ifExists() == Statement.IfExists.FAIL) {
      throw new QueryException(
          ErrorCode.ALREADY_EXISTS,
          "\"" + existing.name() + "\" exists already. Drop it, or write CREATE OR REPLACE.");
    }
    if (creation.ifExists() == Statement.IfExists.REPLACE
        && (existing instanceof FoundTable.View) != view) {
      throw wrongKind(existing, "first DROP");
    }
    return creation.ifExists() == Statement.IfExists.REPLACE;
  }

  private static QueryException wrongKind(Entry entry, String verb) {
    String kind = entry instanceof FoundTable.View ? "VIEW" : "TABLE";
    return new QueryException(
        ErrorCode.INVALID_QUERY,
        "\"%s\" is a %s. Write %s %s.".formatted(entry.name(), Names.key(kind), verb, kind));
  }

  private static String describe(Entry entry) {
    String what =
        entry instanceof FoundTable.View
            ? "a view"
            : "read from your own files, which Paceline never changes";
    return "\"" + entry.name() + "\" is " + what + ".";
  }
}
