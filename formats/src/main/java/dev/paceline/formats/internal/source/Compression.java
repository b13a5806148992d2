package dev.paceline.formats.internal.source;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** How a file is packed. Its first bytes say so more reliably than its name. */
public enum Compression {
  NONE,
  GZIP,
  ZSTD,
  BZIP2,
  ZIP;

  static final int MAGIC_LENGTH = 10;

  static Compression of(byte[] start) {
    String magic = HexFormat.of().formatHex(start);
    if (magic.startsWith("1f8b")) {
      return GZIP;
    }
    if (magic.startsWith("28b52ffd")) {
      return ZSTD;
    }
    if (magic.startsWith("425a68")
        && (magic.endsWith("314159265359") || magic.endsWith("177245385090"))) {
      return BZIP2;
    }
    return magic.startsWith("504b0304") || magic.startsWith("504b0506") ? ZIP : NONE;
  }

  /** Reads every member of a file that was made by appending several. */
  InputStream unpack(InputStream packed, String zipEntry) throws IOException {
    return switch (this) {
      case NONE -> packed;
      // The JDK's reader ignores a damaged member that follows a sound one.
      case GZIP ->
          GzipCompressorInputStream.builder()
              .setInputStream(packed)
              .setDecompressConcatenated(true)
              .get();
      case ZSTD -> new ZstdInputStream(packed);
      case BZIP2 -> new BZip2CompressorInputStream(packed, true);
      case ZIP -> Zips.open(packed, zipEntry);
    };
  }
}
