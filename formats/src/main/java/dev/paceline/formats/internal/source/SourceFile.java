package dev.paceline.formats.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.DataFile;
import dev.paceline.rdd.internal.file.RemoteStore;
import dev.paceline.rdd.internal.lineage.Task;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * One version of a data file.
 *
 * @param uri unlike a path as text, it survives a locale that cannot spell the file's name. Its
 *     fragment, if it has one, names a format and one of the file's sheets.
 * @param name what messages call the file
 */
public record SourceFile(String uri, String name, FileStamp stamp) implements Serializable {
  /** A sheet of a file of a {@link SheetFormat}. An empty name stands for the first. */
  public record Sheet(String format, String name) {
    private static final String MARK = "#sheet=";

    /** What follows the file's URI. */
    public String fragment() {
      return MARK + format + "/" + URLEncoder.encode(name, UTF_8);
    }
  }

  Optional<Sheet> sheet() {
    int mark = uri.lastIndexOf(Sheet.MARK);
    int slash = uri.lastIndexOf('/');
    return mark < 0 || slash < mark
        ? Optional.empty()
        : Optional.of(
            new Sheet(
                uri.substring(mark + Sheet.MARK.length(), slash),
                URLDecoder.decode(uri.substring(slash + 1), UTF_8)));
  }

  private String location() {
    return sheet().isPresent() ? uri.substring(0, uri.lastIndexOf(Sheet.MARK)) : uri;
  }

  /** Only for a file on this machine. */
  Path path() {
    return Path.of(URI.create(location()));
  }

  /** The file's path or URL, and its sheet. */
  public String fullName() {
    return (RemoteStore.isRemote(uri) ? location() : path().toString())
        + sheet()
            .filter(sheet -> !sheet.name.isEmpty())
            .map(sheet -> " (" + sheet.name + ")")
            .orElse("");
  }

  /** The hosts that store the byte at an offset, if the file is in a store that tells. */
  public List<String> hosts(long offset) {
    return RemoteStore.hostsOf(location(), offset);
  }

  /** Those for a task that reads all of the file. */
  public List<String> hosts() {
    return hosts(stamp.size() / 2);
  }

  /** On a cluster's executor, throws if the file is not there at all. */
  public boolean isCurrent() {
    boolean onExecutor = Task.remoteExecutor().isPresent();
    try {
      FileStamp now =
          RemoteStore.isRemote(uri)
              ? FileStamp.of(RemoteStore.get().status(location()))
              : FileStamp.of(path());
      // Each machine numbers the devices that it mounts in its own way.
      return onExecutor
          ? now.size() == stamp.size() && now.modifiedNanos() == stamp.modifiedNanos()
          : now.equals(stamp);
    } catch (IOException e) {
      if (onExecutor) {
        throw FileErrors.of(fullName(), e);
      }
      return false;
    }
  }

  /** The file as a format sees it. */
  public DataFile asDataFile(ReadProgress progress) {
    return new DataFile() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public long size() {
        return stamp.size();
      }

      @Override
      public byte[] read(long position, int length) throws IOException {
        if (position < 0 || length < 0 || length > stamp.size() - position) {
          throw new EOFException();
        }
        byte[] bytes = new byte[length];
        read(position, length, bytes);
        return bytes;
      }

      @Override
      public void read(long position, int length, byte[] into) throws IOException {
        if (position < 0
            || SourceFile.this.open(position, progress).readNBytes(into, 0, length) < length) {
          throw new EOFException();
        }
      }

      @Override
      public InputStream open() throws IOException {
        SourceFile whole = new SourceFile(location(), name, stamp);
        Compression packing =
            Compression.of(whole.open(0, ReadProgress.NONE).readNBytes(Compression.MAGIC_LENGTH));
        Content content =
            new Content(whole, packing == Compression.ZIP ? Compression.NONE : packing, "", null);
        return new BufferedInputStream(
            content.open(0, progress), (int) Math.min(1 << 18, stamp.size() + 1));
      }
    };
  }

  /** Reads the stored bytes from an offset on. */
  InputStream open(long offset, ReadProgress progress) {
    return RemoteStore.isRemote(uri)
        ? new StoredBytes.Remote(location(), offset, stamp.size(), progress)
        : new StoredBytes.Local(path(), offset, stamp.size(), progress);
  }
}
