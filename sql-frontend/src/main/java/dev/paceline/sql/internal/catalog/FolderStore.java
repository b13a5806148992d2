package dev.paceline.sql.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.export.AtomicFile;
import dev.paceline.formats.internal.source.FileErrors;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The entries that last in a data folder.
 *
 * <p>Replacing the catalog file is the one step that makes any change visible, so a kill at any
 * moment leaves the old state or the new. Writers in all processes take turns under a file lock and
 * read the file again once they hold it; readers take no lock.
 */
final class FolderStore implements Store {
  private record Parsed(String text, Map<String, Entry> entries) {}

  private static final String LOCK_FILE = ".paceline.lock";

  /** A file lock belongs to a whole process, so its threads need another. */
  private static final Object WRITERS = new Object();

  private final Path folder;
  private final TableFiles files;
  private volatile Parsed latest = new Parsed("", Map.of());

  FolderStore(Path folder, TableFiles files) {
    this.folder = folder;
    this.files = files;
  }

  /** Compares the text itself, as times and sizes can be equal across a change. */
  @Override
  public Map<String, Entry> entries() {
    Path file = folder.resolve(CatalogFile.NAME);
    try {
      String text = Files.exists(file) ? Files.readString(file) : "";
      Parsed known = latest;
      if (!known.text().equals(text)) {
        known = new Parsed(text, text.isEmpty() ? Map.of() : CatalogFile.read(folder, text));
        latest = known;
      }
      return known.entries();
    } catch (CharacterCodingException e) {
      throw CatalogFile.damaged("It is not UTF-8 text.");
    } catch (IOException e) {
      throw FileErrors.of(CatalogFile.NAME, e);
    }
  }

  @Override
  public void change(Consumer<Map<String, Entry>> change) {
    synchronized (WRITERS) {
      try (FileChannel lock =
          FileChannel.open(
              folder.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        lock.lock();
        Map<String, Entry> before = entries();
        Map<String, Entry> after = new HashMap<>(before);
        change.accept(after);
        if (!after.equals(before)) {
          String text = CatalogFile.write(after.values());
          // A definition that could not be read back would take all others with it.
          Parsed written = new Parsed(text, CatalogFile.read(folder, text));
          files.markUnused(filesOf(before), filesOf(after));
          AtomicFile.write(
              folder.resolve(CatalogFile.NAME), out -> out.write(text.getBytes(UTF_8)));
          latest = written;
          files.deleteUnused(filesOf(before), filesOf(after));
        }
      } catch (IOException e) {
        throw AtomicFile.failure(folder.toString(), e);
      }
    }
  }

  /** The data files that some entries list. */
  static Set<String> filesOf(Map<String, Entry> entries) {
    return entries.values().stream()
        .flatMap(
            entry -> entry instanceof Entry.Stored table ? table.files().stream() : Stream.empty())
        .collect(Collectors.toSet());
  }
}
