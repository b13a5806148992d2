package dev.paceline.rdd.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A context's private folder for data that leaves memory. It is made on first use, and deleted on
 * closing or else when the JVM exits. Thread-safe.
 */
public final class ScratchSpace implements AutoCloseable {
  private final Path parent;
  private @Nullable Path folder;
  private @Nullable Thread exitHook;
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
    if (exitHook == null) {
      exitHook = new Thread(this::delete, "paceline-exit");
      changeHooks(Runtime.getRuntime()::addShutdownHook);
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
    delete();
    changeHooks(Runtime.getRuntime()::removeShutdownHook);
  }

  private synchronized void delete() {
    closed = true;
    if (folder != null) {
      Folders.deleteQuietly(folder);
    }
  }

  private void changeHooks(Consumer<Thread> change) {
    try {
      if (exitHook != null) {
        change.accept(exitHook);
      }
    } catch (IllegalStateException e) {
      // The JVM is exiting, and its hooks are settled.
    }
  }
}
