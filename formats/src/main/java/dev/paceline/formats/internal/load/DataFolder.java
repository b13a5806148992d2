package dev.paceline.formats.internal.load;

import static java.util.Objects.requireNonNull;

import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.formats.internal.source.FileFinder;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.source.FileStamp;
import dev.paceline.formats.internal.source.SheetFormat;
import dev.paceline.formats.internal.source.SourceFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The tables that a folder holds by its layout alone. */
public final class DataFolder {
  private static final Comparator<Path> SHORTEST_FIRST =
      Comparator.<Path>comparingInt(entry -> entry.toString().length())
          .thenComparing(Comparator.naturalOrder());

  private DataFolder() {}

  public static SortedMap<String, TableDefinition> tables(Path folder) {
    return tables(folder, fileName -> true);
  }

  /**
   * A table for each data file, named by its stem, and for each sub-folder that has data files at
   * any depth. Where several would get one name, the shortest file name gets it and the others go
   * by their whole file names. A workbook of several sheets adds a table for each; no other file is
   * opened.
   *
   * @param wanted the names of the files and sub-folders to look at, so that no other is searched
   */
  public static SortedMap<String, TableDefinition> tables(Path folder, Predicate<String> wanted) {
    SortedMap<String, TableDefinition> tables = new TreeMap<>();
    Map<String, TableDefinition> sheets = new LinkedHashMap<>();
    for (Path entry : entries(folder, wanted)) {
      String fileName = entry.getFileName().toString();
      TableDefinition definition = TableDefinition.of(folder, fileName);
      if (isMisspelt(fileName)) {
        // The locale cannot spell this name, but the path has its bytes and a URI reads them as
        // UTF-8.
        fileName = new File(entry.toUri().getPath()).getName();
        definition = TableDefinition.of(entry, "");
      }
      String name = wanted.test(fileName) ? tableName(entry, fileName) : null;
      if (name != null) {
        tables.put(tables.containsKey(name) ? fileName : name, definition);
        for (String sheet : severalSheets(entry, fileName)) {
          sheets.putIfAbsent(
              name + "_" + sheet, definition.withOptions(Map.of(FormatChoice.SHEET, sheet)));
        }
      }
    }
    sheets.keySet().removeAll(tables.keySet());
    tables.putAll(sheets);
    return tables;
  }

  /** A link is not followed, as it may lead where a remote user must not look. */
  private static List<String> severalSheets(Path file, String fileName) {
    if (!(FileNames.formatOf(fileName).orElse(null) instanceof SheetFormat format)
        || !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return List.of();
    }
    try {
      SourceFile source = new SourceFile(file.toUri().toString(), fileName, FileStamp.of(file));
      List<String> sheets = Sheets.of(source, format);
      return sheets.size() > 1 ? sheets : List.of();
    } catch (IOException e) {
      return List.of(); // A query of the workbook says what is wrong with it.
    }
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

  private static boolean isMisspelt(String fileName) {
    return fileName.indexOf('\ufffd') >= 0;
  }

  /** Those that are wanted or may be, shortest name first. Every query runs this, so it is lean. */
  private static List<Path> entries(Path folder, Predicate<String> wanted) {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> all = Files.newDirectoryStream(folder)) {
      for (Path entry : all) {
        String fileName = entry.getFileName().toString();
        if (isMisspelt(fileName) || wanted.test(fileName)) {
          entries.add(entry);
        }
      }
    } catch (IOException e) {
      throw FileErrors.of(folder.toString(), e);
    } catch (DirectoryIteratorException e) {
      throw FileErrors.of(folder.toString(), requireNonNull(e.getCause()));
    }
    entries.sort(SHORTEST_FIRST);
    return entries;
  }
}
