package dev.paceline.formats.internal.export;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Claim;
import dev.paceline.rdd.internal.io.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * The hidden files and folders in which writes are prepared beside their targets, each named after
 * a {@link Claim}. Whoever starts one first puts right what killed processes left in that folder.
 */
final class Drafts {
  /**
   * In a draft folder: the folder that it replaces, under its own name, once that is moved away.
   */
  static final String REPLACED = "replaced";

  /** In a draft folder: the complete files that are being moved into the folder of that name. */
  static final String ADDING = "adding";

  private static final String KIND = ".paceline";

  private Drafts() {}

  static Claim claimBeside(Path target) throws IOException {
    Path folder = requireNonNull(target.toAbsolutePath().getParent());
    Claim.sweep(folder, KIND, id -> recover(folder, pathOf(target, id)));
    return Claim.in(folder, KIND);
  }

  static Path pathOf(Path target, String claimId) {
    return target.resolveSibling(KIND + "-" + claimId + ".tmp");
  }

  /** Publishing a folder takes several renames. This undoes or completes them. */
  private static void recover(Path folder, Path draft) throws IOException {
    if (Files.isDirectory(draft, LinkOption.NOFOLLOW_LINKS)) {
      for (Path replaced : below(draft.resolve(REPLACED), 1)) {
        Path home = folder.resolve(replaced.getFileName());
        if (Files.notExists(home, LinkOption.NOFOLLOW_LINKS)) {
          Files.move(replaced, home);
        }
      }
      Path adding = draft.resolve(ADDING);
      for (Path file : below(adding, Integer.MAX_VALUE)) {
        if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
          Files.move(file, withFolders(folder.resolve(adding.relativize(file))));
        }
      }
    }
    Folders.deleteQuietly(draft);
  }

  static Path withFolders(Path file) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    return file;
  }

  private static List<Path> below(Path folder, int depth) throws IOException {
    if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      return List.of();
    }
    try (Stream<Path> paths = Files.walk(folder, depth)) {
      return paths.skip(1).toList();
    }
  }
}
