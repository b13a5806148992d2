package dev.paceline.sql.internal.catalog;

import com.google.common.collect.Iterators;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the tables of a data folder: first the data files, and then the catalog that lists them.
 */
final class StoredTables {
  private final Store store;
  private final TableFiles files;

  StoredTables(Store store, TableFiles files) {
    this.store = store;
    this.files = files;
  }

  /** {@code publish} puts the new entry into the catalog, or declines to. */
  void create(String name, TableShape shape, Iterator<Batch> rows, Consumer<Entry> publish) {
    write(
        new Entry.Stored(name, shape, List.of()),
        rows,
        written -> {
          requireUniqueKeys(name, shape, written);
          publish.accept(new Entry.Stored(name, shape, List.copyOf(written)));
        });
  }

  void append(Entry.Stored table, Iterator<Batch> rows) {
    write(
        table,
        rows,
        written ->
            store.change(
                entries ->
                    entries.compute(
                        Names.key(table.name()),
                        (key, latest) -> extended(table, latest, written))));
  }

  private Entry extended(Entry.Stored table, @Nullable Entry latest, List<String> written) {
    if (!(latest instanceof Entry.Stored current && current.shape().equals(table.shape()))) {
      throw new QueryException(
          ErrorCode.UNKNOWN_TABLE,
          "The table \"" + table.name() + "\" was dropped or replaced while it was being written.");
    }
    Schema schema = table.shape().schema();
    List<String> all = new ArrayList<>(current.files());
    all.addAll(written);
    requireUniqueKeys(table.name(), table.shape(), all);
    if (written.size() == 1 && all.size() > 1) {
      List<String> lastTwo = all.subList(all.size() - 2, all.size());
      List<StoredChunk> parts = lastTwo.stream().map(file -> files.chunk(file, schema)).toList();
      if (parts.stream().allMatch(part -> part.rowCount() < StoredChunk.SMALL_ROWS)) {
        String joined =
            files.write(
                schema,
                Batch.concat(schema.types(), parts.stream().map(StoredChunk::readAll).toList()));
        written.add(joined);
        lastTwo.clear();
        all.add(joined);
      }
    }
    return new Entry.Stored(current.name(), current.shape(), all);
  }

  /** Whatever happens, a new file is left only if the catalog lists it. */
  private void write(Entry.Stored table, Iterator<Batch> rows, Consumer<List<String>> commit) {
    Constraints constraints = new Constraints(table.name(), table.shape());
    List<String> written = new ArrayList<>();
    try {
      Iterator<Batch> checked =
          Iterators.transform(
              rows,
              batch -> {
                constraints.requireValues(batch);
                return batch;
              });
      files.write(table.shape().schema(), checked, written);
      commit.accept(written);
    } finally {
      List<String> listed =
          store.entries().get(Names.key(table.name())) instanceof Entry.Stored now
              ? now.files()
              : List.of();
      written.stream().filter(file -> !listed.contains(file)).forEach(files::delete);
    }
  }

  private void requireUniqueKeys(String name, TableShape shape, List<String> all) {
    if (!shape.keys().isEmpty()) {
      Constraints constraints = new Constraints(name, shape);
      all.forEach(
          file ->
              constraints.admit(List.of(files.chunk(file, shape.schema()).readAll()), () -> {}));
    }
  }
}
