package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.Content;
import dev.paceline.formats.internal.source.ReadProgress;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The first step of detection: how a file's bytes become text.
 *
 * @param start the offset after any byte-order mark
 */
public record DecodedText(Content content, ByteEncoding encoding, int start)
    implements Serializable {
  private static final int PROBE_BYTES = 4096;
  private static final byte[] UTF8_MARK = "\ufeff".getBytes(UTF_8);

  /** Signatures of files that people mistake for CSV. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "d0cf11e0",
          "an Excel workbook",
          "5041523115",
          "a Parquet file",
          "4152524f573100",
          "an Arrow file",
          "4f626a01",
          "an Avro file",
          "255044462d",
          "a PDF document",
          "53514c69746520666f726d6174",
          "a SQLite database",
          "fd377a585a00",
          "packed with xz",
          "377abcaf271c",
          "packed with 7-Zip");

  static DecodedText detect(Content packed, @Nullable String given) throws IOException {
    byte[] probe = readStart(packed, PROBE_BYTES);
    String signature = HexFormat.of().formatHex(probe, 0, Math.min(probe.length, 16));
    Charset wide = wideCharset(signature, probe);
    Charset charset =
        given == null || (given.equals("UTF-16") && wide != null) ? wide : Charset.forName(given);
    if (charset == null) {
      checkIsText(packed.file().name(), signature, probe);
    }
    if (charset == null || charset.equals(UTF_8) || charset.equals(FieldDecoder.WINDOWS_1252)) {
      ByteEncoding encoding =
          charset == null
              ? ByteEncoding.UTF8_OR_WINDOWS_1252
              : charset.equals(UTF_8) ? ByteEncoding.UTF8 : ByteEncoding.WINDOWS_1252;
      return new DecodedText(packed, encoding, markLength(probe));
    }
    Content content = packed.transcoding(charset);
    return new DecodedText(
        content, ByteEncoding.UTF8, markLength(readStart(content, UTF8_MARK.length)));
  }

  /**
   * By the byte-order mark, or else by the zeros that ASCII characters have in every other byte.
   */
  private static @Nullable Charset wideCharset(String signature, byte[] probe) {
    if (signature.startsWith("fffe0000") || signature.startsWith("0000feff")) {
      return Charset.forName(signature.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
    }
    if (signature.startsWith("fffe") || signature.startsWith("feff")) {
      return signature.startsWith("ff") ? UTF_16LE : UTF_16BE;
    }
    int[] zeros = new int[2];
    for (int at = 0; at < probe.length; at++) {
      zeros[at % 2] += probe[at] == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    boolean alternating =
        most >= 2 && 6 * most >= probe.length && 8 * Math.min(zeros[0], zeros[1]) < most;
    return !alternating ? null : zeros[1] == most ? UTF_16LE : UTF_16BE;
  }

  private static void checkIsText(String name, String signature, byte[] probe) {
    OTHER_FORMATS.forEach(
        (start, format) -> {
          if (signature.startsWith(start)) {
            throw new QueryException(
                ErrorCode.MALFORMED_FILE,
                "%s is %s, not CSV. Save or unpack it as CSV first.".formatted(name, format));
          }
        });
    // NUL pads text in some exports, and 1 delimits Hive's.
    long controls =
        IntStream.range(0, probe.length)
            .filter(
                at -> (probe[at] > 1 && probe[at] < '\t') || (probe[at] > '\r' && probe[at] < 0x1A))
            .count();
    boolean zeroed = signature.startsWith("0000000000000000");
    if (zeroed || (controls > 4 && 32 * controls > probe.length)) {
      throw new QueryException(
          ErrorCode.MALFORMED_FILE,
          name + " holds binary data, not CSV. If it is text after all, set the option encoding.");
    }
  }

  private static int markLength(byte[] start) {
    int length = UTF8_MARK.length;
    return start.length >= length && Arrays.equals(start, 0, length, UTF8_MARK, 0, length)
        ? length
        : 0;
  }

  private static byte[] readStart(Content content, int length) throws IOException {
    try (InputStream stream = content.open(0, ReadProgress.NONE)) {
      return stream.readNBytes(length);
    }
  }
}
