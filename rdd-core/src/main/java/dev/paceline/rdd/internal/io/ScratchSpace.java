package dev.paceline.rdd.internal.io;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A context's private folder for data that leaves memory, and the quota on it. The folder is made
 * on first use, and deleted on closing, when the JVM exits, or after a kill by the next context.
 * Thread-safe.
 */
public final class ScratchSpace implements AutoCloseable {
  private static final String KIND = "paceline-spill";

  /** Spilling stops short of a full disk, which would harm the host and everything else on it. */
  private static final long SPARE_DISK_BYTES = 64 << 20;

  private static final long BYTES_BETWEEN_DISK_CHECKS = 8 << 20;

  private record Folder(Path path, Claim claim) {}

  /** The last is in use. The others hold files from before a change of the parent. */
  private final Deque<Folder> folders = new ArrayDeque<>();

  private final Map<Path, Long> sizes = new HashMap<>();
  private Path parent;
  private long quota = Long.MAX_VALUE;
  private long bytes;
  private long uncheckedBytes;
  private @Nullable Thread exitHook;
  private long files;
  private boolean closed;

  public ScratchSpace(Path parent) {
    this.parent = parent;
    sweep(parent);
  }

  /** Files that exist stay where they are, even if they are over the new quota. */
  public synchronized void configure(Path newParent, long newQuota) {
    if (!newParent.equals(parent)) {
      sweep(newParent);
    }
    parent = newParent;
    quota = newQuota;
  }

  /** Returns the size of all files. */
  public synchronized long bytes() {
    return bytes;
  }

  /**
   * Starts a file, which the caller must close and in the end {@linkplain #delete delete}.
   *
   * @param writer for {@link SpillFailedException#writer}
   */
  public synchronized ScratchFile newFile(String writer) {
    if (closed) {
      throw new IllegalStateException("The context is closed");
    }
    try {
      Path path = folder().resolve("scratch-" + files++);
      ScratchFile file = new ScratchFile(this, path, writer);
      sizes.put(path, 0L);
      return file;
    } catch (IOException e) {
      throw new SpillFailedException(writer, parent, e);
    }
  }

  private Path folder() throws IOException {
    Folder last = folders.peekLast();
    // Cleaners of temporary folders may remove ours while the context lives.
    if (last != null && parent.equals(last.path.getParent()) && Files.isDirectory(last.path)) {
      return last.path;
    }
    if (exitHook == null) {
      exitHook = new Thread(this::deleteAll, "paceline-exit");
      changeHooks(Runtime.getRuntime()::addShutdownHook);
    }
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    Claim claim = Claim.in(parent, KIND);
    try {
      folders.add(new Folder(PrivateFiles.createFolder(folderOf(parent, claim.id())), claim));
    } catch (IOException e) {
      claim.close();
      throw e;
    }
    return folders.getLast().path;
  }

  /** Counts bytes that are about to be appended to a file, or refuses them. */
  synchronized void grow(Path file, long more, String writer) throws IOException {
    if (more > quota - bytes) {
      throw new SpillFailedException(writer, parent, quota);
    }
    uncheckedBytes += more;
    if (uncheckedBytes >= BYTES_BETWEEN_DISK_CHECKS) {
      File disk = file.toFile();
      if (disk.getTotalSpace() > 0 && disk.getUsableSpace() < more + SPARE_DISK_BYTES) {
        throw new IOException("The disk is nearly full");
      }
      uncheckedBytes = 0;
    }
    if (sizes.computeIfPresent(file, (path, size) -> size + more) != null) {
      bytes += more;
    }
  }

  synchronized SpillFailedException failure(String writer, IOException cause) {
    return new SpillFailedException(writer, parent, cause);
  }

  /** Deletes a file, and gives its bytes back to the quota. */
  public void delete(Path file) {
    Folders.deleteQuietly(file);
    synchronized (this) {
      Long size = sizes.remove(file);
      bytes -= size == null ? 0 : size;
    }
  }

  @Override
  public synchronized void close() {
    deleteAll();
    changeHooks(Runtime.getRuntime()::removeShutdownHook);
  }

  private synchronized void deleteAll() {
    closed = true;
    for (Folder folder = folders.poll(); folder != null; folder = folders.poll()) {
      Folders.deleteQuietly(folder.path);
      folder.claim.close();
    }
    sizes.clear();
    bytes = 0;
  }

  private static void sweep(Path parent) {
    Claim.sweep(parent, KIND, id -> Folders.deleteQuietly(folderOf(parent, id)));
  }

  private static Path folderOf(Path parent, String id) {
    return parent.resolve(KIND + "-" + id);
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
