package dev.paceline.rdd.internal.file;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.rdd.internal.lineage.Backend;
import dev.paceline.rdd.internal.lineage.Task;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;

/**
 * Publishes a folder of part files, all or nothing.
 *
 * <p>Attempts write into a hidden folder beside the target, each to a file of its own. The files of
 * those that counted are gathered there, and one rename makes them appear.
 */
public final class PartFiles {
  private static final int BUFFER_BYTES = 64 << 10;

  /** Writes the elements of one partition. */
  @FunctionalInterface
  public interface Format extends Serializable {
    void write(Task task, Iterator<?> elements, OutputStream out) throws IOException;
  }

  /** Runs a job over all partitions. */
  @FunctionalInterface
  public interface Runner<T> {
    List<String> run(Backend.Action<T, String> action);
  }

  private PartFiles() {}

  public static <T> void save(String path, Format format, Runner<T> runner) {
    try {
      if (RemoteStore.isRemote(path)) {
        saveRemote(path.replaceFirst("/+$", ""), format, runner);
        return;
      }
      Path target = InputFiles.local(path).toAbsolutePath();
      requireAbsent(target);
      Path parent = Files.createDirectories(requireNonNull(target.getParent()));
      Path staging = Files.createDirectory(parent.resolve(".paceline-" + UUID.randomUUID()));
      try {
        String folder = staging.toString();
        publish(
            runner.run((task, elements) -> write(folder, format, task, elements)), staging, target);
      } finally {
        Folders.deleteQuietly(staging);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot save to " + path + ": " + e.getMessage(), e);
    }
  }

  private static <T> void saveRemote(String url, Format format, Runner<T> runner)
      throws IOException {
    RemoteStore store = RemoteStore.get();
    requireAbsent(store.exists(url));
    String staging = RemoteStore.hiddenBeside(url);
    try {
      List<String> files =
          runner.run(
              (task, elements) -> {
                String file = staging + "/attempt-" + UUID.randomUUID();
                try (OutputStream out =
                    new BufferedOutputStream(RemoteStore.get().create(file), BUFFER_BYTES)) {
                  format.write(task, elements, out);
                }
                return file;
              });
      for (int i = 0; i < files.size(); i++) {
        store.rename(files.get(i), staging + "/complete/" + partName(i, files.size()));
      }
      store.create(staging + "/complete/_SUCCESS").close();
      requireAbsent(store.exists(url));
      store.rename(staging + "/complete", url);
    } finally {
      store.delete(staging);
    }
  }

  private static void requireAbsent(Path target) throws FileAlreadyExistsException {
    requireAbsent(Files.exists(target, LinkOption.NOFOLLOW_LINKS));
  }

  private static void requireAbsent(boolean exists) throws FileAlreadyExistsException {
    if (exists) {
      throw new FileAlreadyExistsException(
          null, null, "it exists already. Delete it, or choose another path.");
    }
  }

  /** Wide enough that the order of names is the order of partitions. */
  private static String partName(int index, int count) {
    String number = Integer.toString(index);
    return "part-"
        + "0".repeat(Math.max(5, Integer.toString(count - 1).length()) - number.length())
        + number;
  }

  private static String write(String folder, Format format, Task task, Iterator<?> elements)
      throws IOException {
    File file = new File(folder, "attempt-" + UUID.randomUUID());
    try (FileOutputStream stream = new FileOutputStream(file)) {
      OutputStream out = new BufferedOutputStream(stream, BUFFER_BYTES);
      format.write(task, elements, out);
      out.flush();
      stream.getFD().sync();
    }
    return file.toString();
  }

  private static void publish(List<String> files, Path staging, Path target) throws IOException {
    Path complete = Files.createDirectory(staging.resolve("complete"));
    for (int i = 0; i < files.size(); i++) {
      Files.move(Path.of(files.get(i)), complete.resolve(partName(i, files.size())));
    }
    Files.createFile(complete.resolve("_SUCCESS"));
    requireAbsent(target);
    Files.move(complete, target);
  }
}
