package dev.paceline.formats.internal.load;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.Confinement;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.formats.internal.source.FileFinder;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.formats.internal.source.FileStamp;
import dev.paceline.formats.internal.source.SourceFile;
import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A file of a table, as one listing found it.
 *
 * @param uri as in {@link SourceFile}
 * @param name its path from the definition's base, or else from the root, with forward slashes
 */
record TableFile(String uri, String name, FileStamp stamp) {
  /** Lists a definition's files, with one look at each one's attributes. */
  static List<TableFile> list(TableDefinition definition) {
    Confinement confinement = new Confinement(definition.confinement().orElse(null));
    if (RemoteStore.isRemote(definition.location())) {
      confinement.checkRemote(definition.location());
      return listRemote(definition.location());
    }
    List<TableFile> files = new ArrayList<>();
    Path base = definition.base();
    for (Path path : FileFinder.find(base, definition.location(), confinement)) {
      Path shown =
          path.equals(base)
              ? path.getFileName()
              : path.startsWith(base) ? base.relativize(path) : path;
      String name = shown.toString().replace(File.separatorChar, '/');
      try {
        files.add(new TableFile(path.toUri().toString(), name, FileStamp.of(path)));
      } catch (NoSuchFileException e) {
        throw Files.isSymbolicLink(path) ? FileErrors.of(name, e) : new FileChangedException(name);
      } catch (IOException e) {
        throw FileErrors.of(name, e);
      }
    }
    return files;
  }

  /** Files of no known kind count only where there are no others, as among Hadoop's part files. */
  private static List<TableFile> listRemote(String location) {
    List<TableFile> all;
    try {
      all =
          FileFinder.findRemote(location).stream()
              .map(file -> new TableFile(file.url(), file.url(), FileStamp.of(file)))
              .toList();
    } catch (IOException e) {
      throw FileErrors.of(location, e);
    }
    if (all.isEmpty()) {
      throw new QueryException(ErrorCode.FILE_NOT_FOUND, "There is no file at " + location + ".");
    }
    List<TableFile> known =
        all.stream().filter(file -> FileNames.stemOfDataFile(file.fileName()) != null).toList();
    return known.isEmpty() ? all : known;
  }

  String fileName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  SourceFile source() {
    return new SourceFile(uri, name, stamp);
  }
}
