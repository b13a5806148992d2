package dev.paceline.rdd.internal.file;

import java.io.EOFException;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;

/** The records of a file that start at bytes {@code [start, end)}. */
public record FileSplit(String file, long start, long end) implements Serializable {
  static final long MAX_BYTES = 32 << 20;
  private static final int GZIP_BUFFER_BYTES = 64 << 10;
  private static final List<String> UNSUPPORTED_ENDINGS =
      List.of(".bz2", ".zst", ".lz4", ".snappy", ".xz", ".zip", ".deflate");

  /** Cuts files into at least {@code minSplits} splits, as far as their sizes and kinds allow. */
  static List<FileSplit> of(String paths, int minSplits) throws IOException {
    List<FileSplit> files = whole(paths);
    long total = files.stream().mapToLong(FileSplit::end).sum();
    List<FileSplit> splits = new ArrayList<>();
    for (FileSplit file : files) {
      long wanted = (long) Math.ceil((double) file.end * minSplits / Math.max(1, total));
      long count = Math.max(wanted, (file.end + MAX_BYTES - 1) / MAX_BYTES);
      count = file.isGzip() ? 1 : Math.max(1, Math.min(count, file.end));
      for (long i = 0; i < count; i++) {
        splits.add(new FileSplit(file.file, file.end * i / count, file.end * (i + 1) / count));
      }
    }
    return splits;
  }

  /** Returns one split for each file. */
  static List<FileSplit> whole(String paths) throws IOException {
    List<FileSplit> files = new ArrayList<>();
    if (RemoteStore.isRemote(paths)) {
      for (String item : InputFiles.items(paths)) {
        RemoteStore.get()
            .list(item.strip())
            .forEach(file -> files.add(new FileSplit(file.url(), 0, file.size())));
      }
    } else {
      for (Path file : InputFiles.list(paths)) {
        files.add(new FileSplit(file.toString(), 0, Files.size(file)));
      }
    }
    for (FileSplit split : files) {
      if (UNSUPPORTED_ENDINGS.stream().anyMatch(split::endsWith)) {
        throw new IOException(split.file + " is compressed other than by gzip. Unpack it first.");
      }
    }
    return files;
  }

  /** The size of the whole file, as it is now. */
  long fileBytes() throws IOException {
    return RemoteStore.isRemote(file)
        ? RemoteStore.get().status(file).size()
        : new File(file).length();
  }

  /** The hosts that store the middle of the split. */
  List<String> hosts() {
    return RemoteStore.hostsOf(file, (start + end) / 2);
  }

  boolean isGzip() {
    return endsWith(".gz");
  }

  private boolean endsWith(String ending) {
    return file.toLowerCase(Locale.ROOT).endsWith(ending);
  }

  /** Opens the file at {@code position}, which must be 0 if it is compressed. */
  InputStream open(long position) throws IOException {
    boolean remote = RemoteStore.isRemote(file);
    InputStream in = remote ? RemoteStore.get().open(file, position) : new FileInputStream(file);
    try {
      if (fileBytes() < end) {
        throw new IOException("it has shrunk since it was listed");
      }
      in.skipNBytes(remote ? 0 : position);
      return isGzip() && end > 0 ? new GZIPInputStream(in, GZIP_BUFFER_BYTES) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  UncheckedIOException cannotRead(IOException cause) {
    String reason = cause instanceof EOFException ? "it is cut off" : cause.getMessage();
    return new UncheckedIOException("Cannot read " + file + ": " + reason, cause);
  }
}
