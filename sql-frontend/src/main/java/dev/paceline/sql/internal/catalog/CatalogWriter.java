package dev.paceline.sql.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.TableName;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.Token;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Creates, fills, alters and drops tables and views. It never changes or deletes a user's file. */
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
  public Entry insertable(TableName name) {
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
  public MemoryTable updatable(TableName name) {
    if (insertable(name) instanceof MemoryTable table) {
      return table;
    }
    throw new QueryException(
        ErrorCode.NOT_SUPPORTED,
        "UPDATE and DELETE work only on tables in memory. Write CREATE OR REPLACE TABLE %1$s AS SELECT ... FROM %1$s."
            .formatted(Names.quoted(name.text())));
  }

  public boolean exists(TableName name) {
    return find(name).isPresent();
  }

  /** Gives a table that takes INSERT other columns, and the rows that {@code query} hands back. */
  public void reshape(
      TableName name, Entry table, TableShape shape, Consumer<Consumer<Iterator<Batch>>> query) {
    Store store = requireNonNull(writable(name).store());
    if (table instanceof MemoryTable inMemory) {
      replace(store, inMemory, table.name(), shape, query);
    } else {
      StoredTables tables = database.folder().orElseThrow().storedTables();
      query.accept(
          rows -> tables.create(table.name(), shape, rows, entry -> swap(store, table, entry)));
    }
  }

  /** A table in memory is filled anew by {@code query}. */
  public void rename(
      TableName name, Token newName, boolean view, Consumer<Consumer<Iterator<Batch>>> query) {
    Catalog.Placed placed = writable(name);
    Store store = placed.store();
    Entry entry = placed.entry();
    if (store == null) {
      throw new QueryException(
          ErrorCode.PERMISSION_DENIED, describe(entry) + " Rename the file yourself.");
    }
    if ((entry instanceof FoundTable.View) != view) {
      throw wrongKind(entry, "ALTER");
    }
    String to = newName.text();
    if (!to.equalsIgnoreCase(entry.name())) {
      mayCreate(
          new Statement.Creation(
              newName, catalog.temporary().equals(store), Statement.IfExists.FAIL),
          view);
    }
    if (entry instanceof MemoryTable table) {
      replace(store, table, to, table.shape(), query);
    } else if (entry instanceof Entry.Stored table) {
      swap(store, entry, new Entry.Stored(to, table.shape(), table.files()));
    } else if (entry instanceof Entry.External table) {
      swap(store, entry, new Entry.External(to, table.definition()));
    } else if (entry instanceof FoundTable.View old) {
      swap(store, entry, new FoundTable.View(to, old.columns(), old.query()));
    }
  }

  /** Writers of the old table wait, and then find it gone, so that no row of theirs is lost. */
  private void replace(
      Store store,
      MemoryTable old,
      String name,
      TableShape shape,
      Consumer<Consumer<Iterator<Batch>>> query) {
    MemoryTable table = new MemoryTable(name, shape, database.space());
    try {
      old.rewrite(
          unused -> {
            query.accept(table::append);
            swap(store, old, table);
          });
    } catch (RuntimeException e) {
      table.free();
      throw e;
    }
  }

  private static void swap(Store store, Entry old, Entry replacement) {
    store.change(
        entries -> {
          if (!entries.remove(Names.key(old.name()), old)) {
            throw new QueryException(
                ErrorCode.INVALID_QUERY,
                "\""
                    + old.name()
                    + "\" was changed while it was being altered. Run the statement again.");
          }
          if (entries.putIfAbsent(Names.key(replacement.name()), replacement) != null) {
            throw new QueryException(
                ErrorCode.ALREADY_EXISTS, "\"" + replacement.name() + "\" exists already.");
          }
        });
  }

  public void drop(Statement.Drop drop) {
    TableName name = drop.name();
    if (drop.ifExists() && !exists(name)) {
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
          Entry dropped = entries.remove(Names.key(name.text()));
          if (dropped != null && (dropped instanceof FoundTable.View) != drop.view()) {
            throw wrongKind(dropped, "DROP");
          }
        });
  }

  private Optional<Catalog.Placed> find(TableName name) {
    return name.temporary()
        ? catalog.findTemporary(name.text())
        : catalog.find(name.text(), false, warning -> {});
  }

  private Catalog.Placed writable(TableName name) {
    Catalog.Placed placed =
        find(name)
            .orElseThrow(
                () ->
                    name.temporary()
                        ? Catalog.unknownTemporary(name.text())
                        : catalog.unknown(name.text()));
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
