package dev.paceline.formats.internal.source;

import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A file's text as bytes in which ASCII is ASCII: unpacked, and transcoded to UTF-8 if need be.
 * Offsets count those bytes.
 *
 * @param zipEntry empty unless the file is a zip
 * @param transcodedFrom null if the bytes pass as they are
 */
public record Content(
    SourceFile file, Compression compression, String zipEntry, @Nullable String transcodedFrom)
    implements Serializable {

  private static final int BUFFER_BYTES = 1 << 17;

  /** Looks at the file's first bytes for whatever is not given. */
  public static Content of(SourceFile file, @Nullable Compression given, @Nullable String zipEntry)
      throws IOException {
    if (file.sheet().isPresent()) {
      return new Content(file, Compression.NONE, "", null);
    }
    Compression compression =
        given != null
            ? given
            : Compression.of(file.open(0, ReadProgress.NONE).readNBytes(Compression.MAGIC_LENGTH));
    Content content = new Content(file, compression, "", null);
    try {
      return compression == Compression.ZIP
          ? new Content(file, compression, Zips.chooseEntry(file, zipEntry), null)
          : content;
    } catch (IOException e) {
      throw content.failure(e);
    }
  }

  public Content transcoding(Charset charset) {
    return new Content(file, compression, zipEntry, charset.name());
  }

  /** Whether reading can start anywhere without reading what comes before. */
  public boolean isSeekable() {
    return compression == Compression.NONE && transcodedFrom == null && file.sheet().isEmpty();
  }

  /** Opens a stream that holds no file descriptor. */
  public InputStream open(long offset, ReadProgress progress) throws IOException {
    if (isSeekable()) {
      return file.open(offset, progress);
    }
    int bufferBytes = (int) Math.min(BUFFER_BYTES, file.stamp().size() + 1);
    InputStream stored = new BufferedInputStream(file.open(0, progress), bufferBytes);
    InputStream stream =
        file.sheet().isPresent()
            ? new SheetText(file, progress)
            : new Unpacked(stored, compression, zipEntry);
    if (transcodedFrom != null) {
      stream = new Utf8Transcoder(stream, Charset.forName(transcodedFrom));
    }
    stream.skipNBytes(offset);
    return stream;
  }

  /** The error for a failure of this content's streams. */
  public QueryException failure(IOException cause) {
    if (!file.isCurrent()) {
      return new FileChangedException(file.name());
    }
    if (cause instanceof Utf8Transcoder.BadTextException) {
      return new QueryException(
          ErrorCode.MALFORMED_FILE,
          "%s %s. Set the option encoding to the file's character set."
              .formatted(file.name(), cause.getMessage()),
          cause);
    }
    if (compression == Compression.NONE || Thread.currentThread().isInterrupted()) {
      return FileErrors.of(file.name(), cause);
    }
    return new QueryException(
        ErrorCode.MALFORMED_FILE,
        "%s cannot be unpacked as %s: %s. It may be cut off or damaged; fetch it again, or unpack it."
            .formatted(
                file.name(),
                compression.name().toLowerCase(Locale.ROOT),
                requireNonNullElse(cause.getMessage(), "it ends too early")),
        cause);
  }

  /** Some decompressors throw unchecked exceptions at damaged input; this one does not. */
  private static final class Unpacked extends BlockStream {
    private final InputStream stream;

    Unpacked(InputStream stored, Compression compression, String zipEntry) throws IOException {
      try {
        stream = compression.unpack(stored, zipEntry);
      } catch (RuntimeException e) {
        throw new IOException(e.getMessage(), e);
      }
    }

    @Override
    public int read(byte[] into, int at, int length) throws IOException {
      try {
        return stream.read(into, at, length);
      } catch (RuntimeException e) {
        throw new IOException(e.getMessage(), e);
      }
    }

    @Override
    public void close() throws IOException {
      stream.close();
    }
  }
}
