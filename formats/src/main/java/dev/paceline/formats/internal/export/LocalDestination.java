package dev.paceline.formats.internal.export;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.io.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A path on this machine. */
record LocalDestination(Path path) implements Destination {
  @Override
  public void writeFile(AtomicFile.Content content) throws IOException {
    if (Files.isDirectory(path)) {
      throw new QueryException(
          ErrorCode.INVALID_ARGUMENT,
          path + " is a folder. Give the name of a file, or the option PARTITION_BY.");
    }
    AtomicFile.write(path, content);
  }

  @Override
  public List<String> entries() throws IOException {
    if (Files.notExists(path, LinkOption.NOFOLLOW_LINKS)) {
      return List.of();
    }
    if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      throw new IOException("it exists, and is not a folder");
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries
          .map(entry -> entry.getFileName().toString())
          .filter(name -> !name.equals(".DS_Store"))
          .toList();
    }
  }

  @Override
  public Draft draft() throws IOException {
    Path root = Files.createDirectory(path.resolveSibling(".paceline-" + UUID.randomUUID()));
    Path fresh = Files.createDirectory(root.resolve("new"));
    return new Draft() {
      @Override
      public void write(String relativePath, AtomicFile.Content content) throws IOException {
        AtomicFile.write(withFolders(fresh.resolve(relativePath)), content);
      }

      @Override
      public void replaceFolder() throws IOException {
        Path old = root.resolve("old");
        boolean exists = Files.exists(path);
        if (exists) {
          Files.move(path, old);
        }
        try {
          Files.move(fresh, path);
        } catch (IOException e) {
          if (exists) {
            Files.move(old, path);
          }
          throw e;
        }
      }

      @Override
      public void add(String relativePath) throws IOException {
        Files.move(fresh.resolve(relativePath), withFolders(path.resolve(relativePath)));
      }

      @Override
      public void close() {
        Folders.deleteQuietly(root);
      }
    };
  }

  private static Path withFolders(Path file) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    return file;
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
