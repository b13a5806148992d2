package dev.paceline.rdd.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A context's private folder for data that leaves memory, made on first use. Thread-safe. */
public final class ScratchSpace implements AutoCloseable {
  private final Path parent;
  private @Nullable Path folder;
  private long files;
  private boolean closed;

  public ScratchSpace(Path parent) {
    this.parent = parent;
  }

  /** Starts a file, which the caller must close and in the end delete. */
  public synchronized ScratchFile newFile() {
    if (closed) {
      throw new IllegalStateException("The context is closed");
    }
    try {
      // Cleaners of temporary folders may remove ours while the context lives.
      if (folder == null || !Files.isDirectory(folder)) {
        folder = Files.createTempDirectory(Files.createDirectories(parent), "paceline-");
      }
      return new ScratchFile(folder.resolve("scratch-" + files++));
    } catch (IOException e) {
      throw ScratchFile.cannotWrite(parent, e);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (folder != null) {
      Folders.deleteQuietly(folder);
    }
  }
}
