package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.formats.internal.typed.Codec;
import io.airlift.compress.MalformedInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an earlier or later page leaves in the reused arrays never reaches a value. */
class PageBuffersTest {
  private static final int COUNT = 3;
  private static final int ROOM = 128;

  @ParameterizedTest
  @CsvSource({
    "BOOLEAN, PLAIN, 05",
    "BOOLEAN, RLE, 02000000 0305",
    "INT32, PLAIN, 01000000 02000000 03000040",
    "INT64, PLAIN, 0100000000000000 0200000000000000 0300000000000040",
    "FLOAT, BYTE_STREAM_SPLIT, 010203 040506 070809 0a0b0c",
    "INT64, DELTA_BINARY_PACKED, 08010302 020d 01020304",
    "BYTE_ARRAY, PLAIN, 0100000061 00000000 020000006263",
    "BYTE_ARRAY, DELTA_LENGTH_BYTE_ARRAY, 08010302 0000 616263",
    "BYTE_ARRAY, DELTA_BYTE_ARRAY, 08010300 0200 08010302 0000 616263"
  })
  void aPageThatIsWholeCutOrChangedReadsAlikeAmidAnyBytes(Type type, Encoding encoding, String hex)
      throws IOException {
    LeafType leaf = LeafType.of(new SchemaElement("x").setType(type), false);
    byte[] whole = HexFormat.of().parseHex(hex.replace(" ", ""));
    assertThat(read(leaf, encoding, whole, 0)).isPresent();

    Random random = new Random(3);
    for (int trial = 0; trial < 100; trial++) {
      byte[] page =
          Arrays.copyOf(whole, trial % 2 == 0 ? whole.length : 1 + random.nextInt(whole.length));
      if (trial % 3 != 0) {
        page[random.nextInt(page.length)] = (byte) random.nextInt(40);
      }
      assertThat(read(leaf, encoding, page, 1)).isEqualTo(read(leaf, encoding, page, 0));
      assertThat(read(leaf, encoding, page, -1)).isEqualTo(read(leaf, encoding, page, 0));
    }
  }

  /** Earlier releases of the library left the output as it was for such a copy. */
  @Test
  void aBlockThatCopiesFromNowhereIsRefused() {
    byte[] snappy = HexFormat.of().parseHex("09" + "0061" + "1e0000");
    byte[] lz4 = HexFormat.of().parseHex("14610000" + "c0" + "62".repeat(12));

    assertThatThrownBy(() -> Codec.SNAPPY.unpack(snappy, 0, snappy.length, new byte[ROOM], 9))
        .isInstanceOf(MalformedInputException.class);
    assertThatThrownBy(() -> Codec.LZ4_BLOCK.unpack(lz4, 0, lz4.length, new byte[ROOM], 21))
        .isInstanceOf(MalformedInputException.class);
  }

  @Test
  void aRunOfAValueBeyondItsWidthIsRefused() {
    assertThatThrownBy(() -> Rle.decode(ByteBuffer.wrap(new byte[] {COUNT << 1, 2}), 1, COUNT))
        .hasMessageContaining("more than its 1 bits");
  }

  /** The values, or nothing if the page is refused. */
  private static Optional<List<Object>> read(
      LeafType leaf, Encoding encoding, byte[] page, int stale) {
    PageBuffers buffers = new PageBuffers();
    fill(buffers, stale);
    byte[] bytes = buffers.unpacked(ROOM);
    System.arraycopy(page, 0, bytes, 0, page.length);
    ByteBuffer in = ByteBuffer.wrap(bytes, 0, page.length).order(LITTLE_ENDIAN);
    Column column;
    try {
      column = leaf.convert(ValueDecoder.decode(leaf, encoding, in, COUNT, buffers));
    } catch (IOException | RuntimeException refusal) {
      return Optional.empty();
    }
    fill(buffers, stale);
    DataType type = leaf.type();
    return Optional.of(
        IntStream.range(0, COUNT).mapToObj(row -> JavaValues.get(column, type, row)).toList());
  }

  private static void fill(PageBuffers buffers, int stale) {
    Arrays.fill(buffers.unpacked(ROOM), (byte) stale);
    Arrays.fill(buffers.ints(ROOM), stale);
    Arrays.fill(buffers.longs(ROOM), stale);
  }
}
