package dev.paceline.hadoop.internal;

import dev.paceline.rdd.internal.file.RemoteStore;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.NoSuchFileException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Every file system that Hadoop knows, with {@linkplain HadoopSettings#ofSite the site's settings}.
 */
public final class HadoopStore implements RemoteStore {
  /** A file's blocks as they were a moment ago. */
  private record Blocks(String url, List<BlockLocation> locations, long nanoTime) {}

  private static final long BLOCKS_KEPT_NANOS = TimeUnit.SECONDS.toNanos(5);

  private Map<String, String> adopted = Map.of();
  private @Nullable Configuration configuration;

  /** A file's splits are placed one after another, which then takes one request. */
  private volatile @Nullable Blocks lastBlocks;

  /** For {@link java.util.ServiceLoader}. */
  public HadoopStore() {}

  @Override
  public Map<String, String> settings() {
    return HadoopSettings.ofSite().values();
  }

  @Override
  public synchronized void adopt(Map<String, String> settings) {
    if (!settings.equals(adopted)) {
      adopted = settings;
      configuration = null;
    }
  }

  private synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = HadoopSettings.completed(new Configuration());
      adopted.forEach(configuration::set);
    }
    return configuration;
  }

  /** Hadoop reports an unknown host, or a store whose jar is missing, by unchecked exceptions. */
  private FileSystem systemOf(String url) throws IOException {
    try {
      return new Path(url).getFileSystem(configuration());
    } catch (RuntimeException | NoClassDefFoundError e) {
      boolean missing =
          e instanceof NoClassDefFoundError || e.getCause() instanceof ClassNotFoundException;
      throw new IOException(
          missing
              ? "the jars of its file system are not on the class path (" + e.getMessage() + ")"
              : e.getMessage(),
          e);
    }
  }

  @Override
  public List<Status> list(String location) throws IOException {
    FileSystem system = systemOf(location);
    Path path = new Path(location);
    FileStatus[] matches =
        system.exists(path)
            ? new FileStatus[] {system.getFileStatus(path)}
            : system.globStatus(path, HadoopStore::isVisible);
    if (matches == null || matches.length == 0) {
      throw new NoSuchFileException(location);
    }
    List<Status> files = new ArrayList<>();
    Deque<FileStatus> waiting = new ArrayDeque<>(List.of(matches));
    while (!waiting.isEmpty()) {
      FileStatus next = waiting.pop();
      if (next.isDirectory()) {
        waiting.addAll(List.of(system.listStatus(next.getPath(), HadoopStore::isVisible)));
      } else {
        files.add(statusOf(next));
      }
    }
    files.sort(Comparator.comparing(Status::url));
    return files;
  }

  /** Delta Lake's log is listed, so that a table that has one can be refused. */
  private static boolean isVisible(Path path) {
    String name = path.getName();
    return !name.startsWith(".")
        && (!name.startsWith("_") || name.contains("=") || name.equals("_delta_log"));
  }

  private static Status statusOf(FileStatus file) {
    return new Status(file.getPath().toString(), file.getLen(), file.getModificationTime());
  }

  @Override
  public Status status(String url) throws IOException {
    try {
      return statusOf(systemOf(url).getFileStatus(new Path(url)));
    } catch (FileNotFoundException e) {
      throw (IOException) new NoSuchFileException(url).initCause(e);
    }
  }

  @Override
  public boolean exists(String url) throws IOException {
    return systemOf(url).exists(new Path(url));
  }

  @Override
  public boolean isFile(String url) throws IOException {
    return systemOf(url).getFileStatus(new Path(url)).isFile();
  }

  @Override
  public List<String> children(String url) throws IOException {
    return Arrays.stream(systemOf(url).listStatus(new Path(url)))
        .map(child -> child.getPath().getName())
        .toList();
  }

  @Override
  public InputStream open(String url, long position) throws IOException {
    FSDataInputStream in = systemOf(url).open(new Path(url));
    try {
      in.seek(position);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public List<String> hosts(String url, long position) {
    try {
      for (BlockLocation block : blocksOf(url)) {
        if (position < block.getOffset() + block.getLength()) {
          return realHosts(block.getHosts());
        }
      }
      return List.of();
    } catch (IOException e) {
      return List.of();
    }
  }

  private List<BlockLocation> blocksOf(String url) throws IOException {
    Blocks blocks = lastBlocks;
    if (blocks == null
        || !blocks.url.equals(url)
        || System.nanoTime() - blocks.nanoTime > BLOCKS_KEPT_NANOS) {
      FileSystem system = systemOf(url);
      FileStatus file = system.getFileStatus(new Path(url));
      blocks =
          new Blocks(
              url,
              List.of(system.getFileBlockLocations(file, 0, file.getLen())),
              System.nanoTime());
      lastBlocks = blocks;
    }
    return blocks.locations;
  }

  /** Hadoop says "localhost" of a file that is on no host in particular. */
  static List<String> realHosts(String @Nullable [] hosts) {
    return hosts == null
        ? List.of()
        : Arrays.stream(hosts).filter(host -> !host.equals("localhost")).toList();
  }

  @Override
  public OutputStream create(String url) throws IOException {
    return systemOf(url).create(new Path(url), /* overwrite= */ false);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    FileSystem system = systemOf(from);
    Path target = new Path(to);
    system.mkdirs(target.getParent());
    // Hadoop would move it into a folder of that name.
    if (system.exists(target) || !system.rename(new Path(from), target)) {
      throw new IOException("the store refused to rename " + from + " to " + to);
    }
  }

  @Override
  public void delete(String url) throws IOException {
    systemOf(url).delete(new Path(url), /* recursive= */ true);
  }
}
