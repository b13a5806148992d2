package dev.paceline.sql.internal.catalog;

import dev.paceline.formats.internal.load.TableLoader;
import dev.paceline.formats.internal.table.TableUsage;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.sql.internal.syntax.Names;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The tables that all sessions of an engine share. Thread-safe. */
public final class Database implements AutoCloseable {
  /** The parts that exist only with a data folder. */
  record Folder(Path path, Store store, TableFiles files) {
    StoredTables storedTables() {
      return new StoredTables(store, files);
    }
  }

  private final Optional<Folder> folder;
  private final Store memory = new MemoryStore();
  private final TableSpace space;
  private final TableLoader loader;

  public Database(Optional<Path> dataFolder, RddContext context) {
    MemoryBudget budget = Primitives.memoryBudget(context);
    loader = new TableLoader(context);
    space = new TableSpace(budget, Primitives.scratch(context), loader.memory().newArea());
    folder =
        dataFolder.map(
            path -> {
              TableFiles files = new TableFiles(path, budget, loader.memory().newArea());
              return new Folder(path, new FolderStore(path, files), files);
            });
  }

  /** Adds an entry for as long as the engine is open. It hides any other of its name. */
  public void register(Entry entry) {
    memory.change(entries -> entries.put(Names.key(entry.name()), entry));
  }

  public List<TableUsage> usage() {
    return Stream.concat(loader.usage().stream(), MemoryTable.usageOf(memory).stream()).toList();
  }

  Optional<Folder> folder() {
    return folder;
  }

  Store memory() {
    return memory;
  }

  TableSpace space() {
    return space;
  }

  TableLoader loader() {
    return loader;
  }

  @Override
  public void close() {
    memory.change(Map::clear);
    loader.close();
  }
}
