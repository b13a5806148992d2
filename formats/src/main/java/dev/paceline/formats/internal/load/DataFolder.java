package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.formats.internal.source.FileFinder;
import dev.paceline.formats.internal.source.FileNames;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that a folder holds by its layout alone. */
public final class DataFolder {
  private DataFolder() {}

  /**
   * A table for each data file, named by its stem, and for each sub-folder that has data files at
   * any depth. Where several would get one name, the shortest file name gets it and the others go
   * by their whole file names. No file is opened.
   */
  public static SortedMap<String, TableDefinition> tables(Path folder) {
    return tables(folder, fileName -> true);
  }

  /** Those among the wanted files and sub-folders, so that no other sub-folder is searched. */
  public static SortedMap<String, TableDefinition> tables(Path folder, Predicate<String> wanted) {
    SortedMap<String, TableDefinition> tables = new TreeMap<>();
    for (Path entry : entries(folder)) {
      String fileName = entry.getFileName().toString();
      TableDefinition definition = TableDefinition.of(folder, fileName);
      if (fileName.contains("\ufffd")) {
        // The locale cannot spell this name, but the path has its bytes and a URI reads them as
        // UTF-8.
        fileName = new File(entry.toUri().getPath()).getName();
        definition = TableDefinition.of(entry, "");
      }
      String name = wanted.test(fileName) ? tableName(entry, fileName) : null;
      if (name != null) {
        tables.put(tables.containsKey(name) ? fileName : name, definition);
      }
    }
    return tables;
  }

  private static @Nullable String tableName(Path entry, String fileName) {
    if (FileNames.isHidden(fileName)) {
      return null;
    }
    if (Files.isDirectory(entry)) {
      return FileFinder.hasDataFile(entry) ? fileName : null;
    }
    return FileNames.stemOfDataFile(fileName);
  }

  private static List<Path> entries(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .sorted(
              Comparator.<Path>comparingInt(entry -> entry.toString().length())
                  .thenComparing(Comparator.naturalOrder()))
          .toList();
    } catch (IOException e) {
      throw FileErrors.of(folder.toString(), e);
    } catch (UncheckedIOException e) {
      throw FileErrors.of(folder.toString(), requireNonNull(e.getCause()));
    }
  }
}
