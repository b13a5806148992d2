package dev.paceline.formats.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.source.Content;
import dev.paceline.formats.internal.source.ReadProgress;
import dev.paceline.formats.internal.source.Signatures;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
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

  static DecodedText detect(Content packed, CsvOptions options) throws IOException {
    String given = options.encoding();
    byte[] probe = readStart(packed, PROBE_BYTES);
    String signature = HexFormat.of().formatHex(probe, 0, Math.min(probe.length, 16));
    Charset wide = wideCharset(signature, probe);
    Charset charset =
        given == null || (given.equals("UTF-16") && wide != null) ? wide : Charset.forName(given);
    if (charset == null) {
      checkIsNoOtherKind(packed.file().name(), probe, options.syntax().delimiter() != null);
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

  /** Whoever gives a delimiter knows better than a signature that text could have too. */
  private static void checkIsNoOtherKind(String name, byte[] probe, boolean hasDelimiter) {
    Signatures.Kind kind = Signatures.of(probe).orElse(null);
    if (kind != null && (kind.isCertain() || !hasDelimiter)) {
      throw new QueryException(
          ErrorCode.MALFORMED_FILE,
          "%s is %s, not CSV. %s.%s"
              .formatted(
                  name,
                  kind.description(),
                  kind.advice(),
                  kind.isCertain() ? "" : " If it is CSV after all, set the option delimiter."));
    }
  }

  private static void checkIsText(String name, String signature, byte[] probe) {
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
