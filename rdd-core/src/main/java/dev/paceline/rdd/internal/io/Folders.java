package dev.paceline.rdd.internal.io;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Removes what the engine wrote for its own use. */
public final class Folders {
  private static final int PASSES = 3;

  private Folders() {}

  /**
   * Deletes a file or a folder of files. A failure is not reported: callers are cleaning up, and
   * have a result or a better error to deliver.
   */
  public static void deleteQuietly(Path path) {
    File target = path.toFile();
    // A cancelled task may still add a file between the listing and the folder's deletion.
    for (int pass = 0; pass < PASSES && !target.delete() && target.exists(); pass++) {
      File[] children = Files.isSymbolicLink(path) ? null : target.listFiles();
      if (children != null) {
        Arrays.stream(children).map(File::toPath).forEach(Folders::deleteQuietly);
      }
    }
  }
}
