package dev.paceline.server.internal.notebook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.export.AtomicFile;
import dev.paceline.rdd.internal.io.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Each user's notebooks, as files in a folder of that user's own.
 *
 * <p>Notebooks that lie in the data folder are offered to everyone and never written: saving one
 * makes the user's own copy, which then hides it. A write names the revision that it is based on,
 * which is a hash of the file, so no change is lost to another tab, server or text editor.
 * Thread-safe.
 */
public final class NotebookStore {
  private static final String EXTENSION = ".notebook";
  private static final int MAX_BYTES = 2 << 20;
  private static final int MAX_NOTEBOOKS = 1000;
  private static final int MAX_SLUG_LENGTH = 60;

  /** A JVM may ask for a file's lock only once at a time. */
  private static final Object WRITING = new Object();

  private final Path root;
  private final Optional<Path> dataFolder;

  /** A notebook in a list. One that cannot be read goes by its id; opening it tells why. */
  public record Listed(String id, String title, long changedAt, boolean shared) {}

  /** A notebook as it is on disk. It is {@code shared} until the user has a copy. */
  public record Stored(String id, String revision, boolean shared, Notebook notebook) {}

  /** The file is no longer the one that a change was based on. */
  public static final class ConflictException extends RuntimeException {
    ConflictException() {
      super("This notebook was changed or deleted elsewhere.");
    }
  }

  private interface Change<T> {
    T apply() throws IOException;
  }

  /** Makes no folder until something is saved. */
  public NotebookStore(Path root, Optional<Path> dataFolder) {
    this.root = root;
    this.dataFolder = dataFolder;
  }

  /** A folder in the user's home, apart for each data folder. */
  public static Path defaultRoot(Optional<Path> dataFolder) {
    String name =
        dataFolder
            .map(
                folder ->
                    slug(String.valueOf(folder.getFileName()))
                        + "-"
                        + hash(folder.toString().getBytes(UTF_8)).substring(0, 8))
            .orElse("default");
    return Path.of(System.getProperty("user.home"), ".paceline", "notebooks", name);
  }

  /** The most recently changed first. */
  public List<Listed> list(String user) {
    Map<String, Listed> byId = new HashMap<>();
    dataFolder.ifPresent(folder -> listed(folder, true).forEach(it -> byId.put(it.id(), it)));
    listed(folderOf(user), false).forEach(it -> byId.put(it.id(), it));
    return byId.values().stream()
        .sorted(Comparator.comparingLong(Listed::changedAt).reversed())
        .toList();
  }

  public Optional<Stored> read(String user, String id) {
    try {
      Optional<Path> file = find(user, id);
      if (file.isEmpty()) {
        return Optional.empty();
      }
      byte[] bytes = bytesOf(file.get());
      String text = ScriptText.decode(bytes, id + EXTENSION);
      Notebook notebook = NotebookFormat.parse(text, id + EXTENSION).notebook();
      return Optional.of(new Stored(id, hash(bytes), !file.get().equals(own(user, id)), notebook));
    } catch (IOException e) {
      throw new QueryException(
          ErrorCode.IO_ERROR, "Cannot read " + id + EXTENSION + ". Check its permissions.", e);
    }
  }

  /** Saves a new notebook under an id that is made of its title. */
  public Stored create(String user, Notebook notebook) {
    return change(
        user,
        () -> {
          if (listed(folderOf(user), false).size() >= MAX_NOTEBOOKS) {
            throw new QueryException(
                ErrorCode.LIMIT_EXCEEDED,
                "You have " + MAX_NOTEBOOKS + " notebooks, which is the limit. Delete some.");
          }
          String stem = slug(notebook.title());
          String id = stem;
          for (int number = 2; find(user, id).isPresent(); number++) {
            id = stem + "-" + number;
          }
          return write(user, id, notebook);
        });
  }

  public Stored update(String user, String id, String revision, Notebook notebook) {
    return change(
        user,
        () -> {
          Optional<Path> file = find(user, id);
          if (file.isEmpty() || !hash(bytesOf(file.get())).equals(revision)) {
            throw new ConflictException();
          }
          return write(user, id, notebook);
        });
  }

  /** Deletes the user's own file, and returns whether there was one. */
  public boolean delete(String user, String id) {
    return change(user, () -> Files.deleteIfExists(own(user, id)));
  }

  private Stored write(String user, String id, Notebook notebook) throws IOException {
    byte[] bytes = NotebookFormat.write(notebook).getBytes(UTF_8);
    requireSmall(bytes);
    AtomicFile.write(own(user, id), out -> out.write(bytes));
    return new Stored(id, hash(bytes), false, notebook);
  }

  private <T> T change(String user, Change<T> change) {
    synchronized (WRITING) {
      try {
        PrivateFiles.createFolders(folderOf(user));
        Path lockFile = folderOf(user).resolve(".lock");
        try (FileChannel lock =
            FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
          lock.lock();
          return change.apply();
        }
      } catch (IOException e) {
        throw new QueryException(
            ErrorCode.IO_ERROR,
            "The server cannot write to its folder of notebooks. Check that folder and its disk, or choose another with --notebooks.",
            e);
      }
    }
  }

  private Optional<Path> find(String user, String id) {
    return Stream.concat(
            Stream.of(own(user, id)),
            dataFolder.map(folder -> folder.resolve(id + EXTENSION)).stream())
        .filter(NotebookStore::isPlainFile)
        .findFirst();
  }

  private Path own(String user, String id) {
    if (!id.matches(Notebook.ID)) {
      throw new IllegalArgumentException("Not the id of a notebook: " + id);
    }
    return folderOf(user).resolve(id + EXTENSION);
  }

  /** A name such as ".." or one that differs only by case must not lead to another's folder. */
  private Path folderOf(String user) {
    return root.resolve(
        user.matches("[a-z0-9]([a-z0-9._@-]*[a-z0-9])?") ? user : "_" + hash(user.getBytes(UTF_8)));
  }

  private static List<Listed> listed(Path folder, boolean shared) {
    List<Listed> found = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*" + EXTENSION)) {
      for (Path file : files) {
        String name = String.valueOf(file.getFileName());
        String id = name.substring(0, name.length() - EXTENSION.length());
        if (id.matches(Notebook.ID) && isPlainFile(file)) {
          found.add(new Listed(id, titleOf(file).orElse(id), file.toFile().lastModified(), shared));
        }
      }
    } catch (NoSuchFileException nothingSavedYet) {
      return List.of();
    } catch (IOException e) {
      throw new QueryException(
          ErrorCode.IO_ERROR,
          "The server cannot list its folder of notebooks. Check --notebooks.",
          e);
    }
    return found;
  }

  private static Optional<String> titleOf(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String start = ScriptText.withoutByteOrderMark(new String(in.readNBytes(4096), UTF_8));
      return start.lines().findFirst().map(header -> NotebookFormat.title(header, ""));
    } catch (IOException | QueryException unreadable) {
      return Optional.empty();
    }
  }

  /** A link could lead out of the served folder. */
  private static boolean isPlainFile(Path file) {
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
  }

  private static byte[] bytesOf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return requireSmall(in.readNBytes(MAX_BYTES + 1));
    }
  }

  private static byte[] requireSmall(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new QueryException(
          ErrorCode.LIMIT_EXCEEDED, "A notebook may take at most 2 MiB. Split it.");
    }
    return bytes;
  }

  private static String slug(String title) {
    String words =
        Normalizer.normalize(title, Normalizer.Form.NFKD)
            .toLowerCase(Locale.ROOT)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^a-z0-9]+", " ");
    String slug =
        words.substring(0, Math.min(words.length(), MAX_SLUG_LENGTH)).strip().replace(' ', '-');
    return slug.isEmpty() ? "notebook" : slug;
  }

  private static String hash(byte[] bytes) {
    return Hashing.sha256().hashBytes(bytes).toString().substring(0, 32);
  }
}
