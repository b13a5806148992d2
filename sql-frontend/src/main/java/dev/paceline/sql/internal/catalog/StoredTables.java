package dev.paceline.sql.internal.catalog;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the tables of a data folder: first the data files, and then the catalog that lists them.
 */
final class StoredTables {
  /** Makes the new files part of the table. They come as chunks too if the table has a key. */
  private interface Commit {
    void run(TableFiles.Writing writing, List<Chunk> added);
  }

  private final Store store;
  private final TableFiles files;

  StoredTables(Store store, TableFiles files) {
    this.store = store;
    this.files = files;
  }

  /** {@code publish} puts the new entry into the catalog, or declines to. */
  void create(String name, TableShape shape, Iterator<Batch> rows, Consumer<Entry> publish) {
    Entry.Stored empty = new Entry.Stored(name, shape, List.of());
    write(
        empty,
        rows,
        (writing, added) -> {
          requireUniqueKeys(empty, added);
          publish.accept(new Entry.Stored(name, shape, writing.names()));
        });
  }

  void append(Entry.Stored table, Iterator<Batch> rows) {
    write(
        table,
        rows,
        (writing, added) ->
            store.change(
                entries ->
                    entries.compute(
                        Names.key(table.name()),
                        (key, latest) -> extended(table, latest, writing, added))));
  }

  private Entry extended(
      Entry.Stored table, @Nullable Entry latest, TableFiles.Writing writing, List<Chunk> added) {
    if (!(latest instanceof Entry.Stored current && current.shape().equals(table.shape()))) {
      throw new QueryException(
          ErrorCode.UNKNOWN_TABLE,
          "The table \"" + table.name() + "\" was dropped or replaced while it was being written.");
    }
    requireUniqueKeys(current, added);
    Schema schema = table.shape().schema();
    List<String> all = new ArrayList<>(current.files());
    all.addAll(writing.names());
    if (writing.names().size() == 1 && all.size() > 1) {
      List<String> lastTwo = all.subList(all.size() - 2, all.size());
      List<Batch> parts = lastTwo.stream().map(file -> files.rowsOf(file, schema)).toList();
      if (parts.stream().allMatch(StoredChunk::isSmall)) {
        lastTwo.clear();
        all.add(writing.write(Batch.concat(schema.types(), parts)));
      }
    }
    return new Entry.Stored(current.name(), current.shape(), all);
  }

  /** Whatever happens, a new file is left only if the catalog lists it. */
  private void write(Entry.Stored table, Iterator<Batch> rows, Commit commit) {
    try (TableFiles.Writing writing = files.startWriting(table.shape().schema())) {
      try {
        boolean hasKeys = !table.shape().keys().isEmpty();
        commit.run(writing, writing.write(rows, constraintsOf(table)::requireValues, hasKeys));
      } finally {
        // Another statement may have renamed the table since.
        Set<String> listed = FolderStore.filesOf(store.entries());
        writing.names().stream().filter(file -> !listed.contains(file)).forEach(files::delete);
      }
    }
  }

  private void requireUniqueKeys(Entry.Stored table, List<Chunk> added) {
    if (!added.isEmpty()) {
      constraintsOf(table).requireUnique(files.read(table).chunks(), added);
    }
  }

  private Constraints constraintsOf(Entry.Stored table) {
    return new Constraints(table.name(), table.shape(), files.budget());
  }
}
