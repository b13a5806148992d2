package dev.paceline.formats.internal.load;

import dev.paceline.formats.internal.source.Confinement;
import dev.paceline.formats.internal.source.FileChangedException;
import dev.paceline.formats.internal.source.FileErrors;
import dev.paceline.formats.internal.source.FileFinder;
import dev.paceline.formats.internal.source.FileStamp;
import dev.paceline.formats.internal.source.SourceFile;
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
 * @param name its path from the definition's base, or else from the root, with forward slashes
 */
record TableFile(Path path, String name, FileStamp stamp) {
  /** Lists a definition's files, with one look at each one's attributes. */
  static List<TableFile> list(TableDefinition definition) {
    Confinement confinement = new Confinement(definition.confinement().orElse(null));
    List<TableFile> files = new ArrayList<>();
    Path base = definition.base();
    for (Path path : FileFinder.find(base, definition.location(), confinement)) {
      Path shown =
          path.equals(base)
              ? path.getFileName()
              : path.startsWith(base) ? base.relativize(path) : path;
      String name = shown.toString().replace(File.separatorChar, '/');
      try {
        files.add(new TableFile(path, name, FileStamp.of(path)));
      } catch (NoSuchFileException e) {
        throw Files.isSymbolicLink(path) ? FileErrors.of(name, e) : new FileChangedException(name);
      } catch (IOException e) {
        throw FileErrors.of(name, e);
      }
    }
    return files;
  }

  SourceFile source() {
    return new SourceFile(path.toUri().toString(), name, stamp);
  }
}
