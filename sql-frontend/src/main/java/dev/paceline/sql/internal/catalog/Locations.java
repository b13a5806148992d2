package dev.paceline.sql.internal.catalog;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.export.Destination;
import dev.paceline.formats.internal.jdbc.OtherDatabase;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.source.FileNames;
import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/** Decides where the paths in a session's statements lead, and whether they may. */
public final class Locations {
  private static final Path WORKING_FOLDER = Path.of("").toAbsolutePath();

  private final Optional<Path> folder;
  private final Access access;

  Locations(Optional<Path> folder, Access access) {
    this.folder = folder;
    this.access = access;
  }

  /**
   * Files to read. A relative path starts in the data folder; for a local session it starts in the
   * working folder instead if its first part exists only there.
   */
  public TableDefinition toRead(String location) {
    if (OtherDatabase.isUrl(location)) {
      requireOtherDatabases();
      return TableDefinition.of(base(), location);
    }
    Path base = base();
    String first = location.split("[/\\\\]", -1)[0];
    if (!access.remote()
        && !exists(base, first)
        && exists(WORKING_FOLDER, first)
        && !base.equals(WORKING_FOLDER)) {
      return TableDefinition.of(base, WORKING_FOLDER + "/" + location);
    }
    return confined(TableDefinition.of(base, location));
  }

  /** A URL makes the engine connect wherever it says, and some drivers run code that it names. */
  public void requireOtherDatabases() {
    if (access.remote()) {
      throw new QueryException(
          ErrorCode.PERMISSION_DENIED,
          "A remote user cannot name another database. Ask the server's operator to add the table.");
    }
  }

  TableDefinition confined(TableDefinition definition) {
    return access.remote() ? definition.confinedTo(base()) : definition;
  }

  /** A file or folder to write. A remote session can only add new ones inside the data folder. */
  public Destination toWrite(String location, boolean folder) {
    access.requireWritable();
    if (RemoteStore.isRemote(location) && !access.remote()) {
      return Destination.remote(location);
    }
    try {
      Path target = base().resolve(location.replaceFirst("^file://(?=/)", "")).normalize();
      if (access.remote() && (RemoteStore.isRemote(location) || !isNewData(target, folder))) {
        throw new QueryException(
            ErrorCode.PERMISSION_DENIED,
            "On a server, COPY can only write a new data file or folder inside the data folder.");
      }
      return Destination.local(target);
    } catch (InvalidPathException e) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          "'" + location + "' is not a path: " + e.getReason() + ".",
          e);
    }
  }

  private boolean isNewData(Path target, boolean folder) {
    try {
      Path parent = target.getParent();
      return parent != null
          && parent.toRealPath().startsWith(base().toRealPath())
          && (folder
              ? isFreeFolderName(target.getFileName().toString())
              : FileNames.stemOfDataFile(target.getFileName().toString()) != null)
          && Files.notExists(target, LinkOption.NOFOLLOW_LINKS);
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean isFreeFolderName(String name) {
    return !FileNames.isHidden(name)
        && !name.equalsIgnoreCase(CatalogFile.NAME)
        && !name.equalsIgnoreCase(TableFiles.FOLDER);
  }

  private Path base() {
    if (access.remote() && folder.isEmpty()) {
      throw new QueryException(
          ErrorCode.PERMISSION_DENIED,
          "This server has no data folder, so it reads and writes no files.");
    }
    return folder.orElse(WORKING_FOLDER);
  }

  private static boolean exists(Path parent, String child) {
    return !child.isEmpty() && new java.io.File(parent.toFile(), child).exists();
  }
}
