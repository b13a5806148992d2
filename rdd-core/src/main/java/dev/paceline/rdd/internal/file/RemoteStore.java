package dev.paceline.rdd.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.UUID;

/**
 * The file systems that a URL names, such as {@code hdfs://}. The optional module hadoop-io
 * provides them. Thread-safe.
 */
public interface RemoteStore {
  /** A file, under its full URL. */
  record Status(String url, long size, long modifiedMillis) {}

  /** Whether a path is a URL of something other than this machine's files. */
  static boolean isRemote(String path) {
    int end = path.indexOf("://");
    return end > 1
        && !path.startsWith("file:")
        && path.substring(0, end).matches("[a-zA-Z][a-zA-Z0-9+.-]+");
  }

  /** A new name for a draft of what a URL is to hold. */
  static String hiddenBeside(String url) throws IOException {
    int slash = url.lastIndexOf('/');
    if (slash <= url.indexOf("://") + 2) {
      throw new IOException("it is the root of its store");
    }
    return url.substring(0, slash) + "/.paceline-" + UUID.randomUUID();
  }

  /** Empty if the module is not on the class path. */
  static Optional<RemoteStore> find() {
    return Installed.STORE;
  }

  /** Throws if the module is not on the class path. */
  static RemoteStore get() throws IOException {
    return find()
        .orElseThrow(
            () ->
                new IOException(
                    "a URL needs the module hadoop-io, which is not installed. See docs/formats.md"));
  }

  /** The hosts that store a position in a file, which are none for one on this machine. */
  static List<String> hostsOf(String file, long position) {
    return isRemote(file)
        ? find().map(store -> store.hosts(file, position)).orElse(List.of())
        : List.of();
  }

  /**
   * The file, the files at any depth of the folder, or the glob's matches, in order of URL. Names
   * that start with a dot or an underscore are left out.
   */
  List<Status> list(String location) throws IOException;

  Status status(String url) throws IOException;

  boolean exists(String url) throws IOException;

  boolean isFile(String url) throws IOException;

  /** All names in a folder. */
  List<String> children(String url) throws IOException;

  InputStream open(String url, long position) throws IOException;

  /**
   * The hosts that store the block at a position. They are only a hint, so a failure gives none.
   */
  List<String> hosts(String url, long position);

  /** Makes a file, and the folders above it. */
  OutputStream create(String url) throws IOException;

  /** The target must not exist. The folders above it are made. */
  void rename(String from, String to) throws IOException;

  /** Deletes a file or a folder with its contents, if it exists. */
  void delete(String url) throws IOException;

  /** What this process was told about the stores, which a cluster's executors need to know too. */
  Map<String, String> settings();

  /** Takes the {@link #settings} of the driver that this process works for. */
  void adopt(Map<String, String> settings);

  /** Looks for the module only when a URL is first met. */
  final class Installed {
    private static final Optional<RemoteStore> STORE =
        ServiceLoader.load(RemoteStore.class, RemoteStore.class.getClassLoader()).findFirst();

    private Installed() {}
  }
}
