package dev.paceline.columnar.internal.ipc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.apache.arrow.flatbuf.KeyValue;
import org.jspecify.annotations.Nullable;

/**
 * Arrow has no checksums, so ours travel as custom metadata, which other readers ignore.
 *
 * <p>Each message lists a CRC32C for each array of its body. Each message and footer is also
 * <em>sealed</em>: it holds the CRC32C of its own bytes, those of the seal left out.
 */
final class Checksums {
  static final String ARRAYS_KEY = "paceline.arrays";
  static final String SEAL_KEY = "paceline.seal";
  static final String BLANK_SEAL = "00000000";

  private static final int DIGITS = BLANK_SEAL.length();

  private Checksums() {}

  static String of(ByteBuffer... parts) {
    CRC32C checksum = new CRC32C();
    for (ByteBuffer part : parts) {
      checksum.update(part.duplicate());
    }
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  static boolean matches(ByteBuffer array, String checksums, int index) {
    return checksums.startsWith(of(array), DIGITS * index);
  }

  /** Fills in the blank seal of a finished flatbuffer. */
  static void seal(ByteBuffer flatbuffer, KeyValue.Vector metadata) {
    ByteBuffer seal = requireNonNull(KeyValues.find(metadata, SEAL_KEY));
    seal.put(expectedSeal(flatbuffer, seal));
  }

  /** Returns whether there is a seal, and throws if it is broken. */
  static boolean checkSeal(ByteBuffer flatbuffer, KeyValue.@Nullable Vector metadata)
      throws DamagedDataException {
    ByteBuffer seal = KeyValues.find(metadata, SEAL_KEY);
    if (seal != null && !seal.equals(expectedSeal(flatbuffer, seal))) {
      throw new DamagedDataException("its metadata does not match its checksum");
    }
    return seal != null;
  }

  private static ByteBuffer expectedSeal(ByteBuffer flatbuffer, ByteBuffer seal) {
    ByteBuffer before = flatbuffer.duplicate().limit(seal.position());
    ByteBuffer after = flatbuffer.duplicate().position(seal.limit());
    return ByteBuffer.wrap(of(before, after).getBytes(US_ASCII));
  }
}
