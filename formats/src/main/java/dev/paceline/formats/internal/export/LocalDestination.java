package dev.paceline.formats.internal.export;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.rdd.internal.io.Claim;
import dev.paceline.rdd.internal.io.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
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
    Claim claim = Drafts.claimBeside(path);
    Path root = Drafts.pathOf(path, claim.id());
    Path fresh = root.resolve("new");
    return new Draft() {
      @Override
      public void write(String relativePath, AtomicFile.Content content) throws IOException {
        AtomicFile.writeInPlace(Drafts.withFolders(fresh.resolve(relativePath)), content);
      }

      @Override
      public void replace() throws IOException {
        Path old = root.resolve(Drafts.REPLACED).resolve(path.getFileName());
        boolean exists = Files.exists(path);
        if (exists) {
          Files.move(path, Drafts.withFolders(old));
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
        Path adding = root.resolve(Drafts.ADDING).resolve(path.getFileName());
        if (Files.exists(fresh)) {
          Files.move(fresh, Drafts.withFolders(adding));
        }
        Files.move(adding.resolve(relativePath), Drafts.withFolders(path.resolve(relativePath)));
      }

      @Override
      public void close() {
        Folders.deleteQuietly(root);
        claim.close();
      }
    };
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
