package dev.paceline.sql.internal.catalog;

import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.sql.internal.statement.TableShape;
import java.util.List;

/** What a name in the catalog stands for. */
public sealed interface Entry
    permits Entry.DataFiles, Entry.External, Entry.Stored, MemoryTable, FoundTable.View {
  String name();

  /** A file or sub-folder of the data folder, which is a table just by being there. */
  record DataFiles(String name, TableDefinition definition) implements Entry {}

  /** Files that a statement or the command line has named. */
  record External(String name, TableDefinition definition) implements Entry {}

  /** A table whose files the engine has written into the data folder. */
  record Stored(String name, TableShape shape, List<String> files) implements Entry {}
}
