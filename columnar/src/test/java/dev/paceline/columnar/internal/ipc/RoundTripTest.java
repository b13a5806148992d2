package dev.paceline.columnar.internal.ipc;

import static dev.paceline.columnar.internal.ipc.Samples.SCHEMA;
import static dev.paceline.columnar.internal.ipc.Samples.rows;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.columnar.internal.TextColumn;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoundTripTest {
  @TempDir Path folder;

  @Property(tries = 100, seed = "7")
  void batchesOfMixedEncodingsKeepTheirValues(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<Batch> batches =
        Stream.generate(() -> Samples.batch(random, random.nextInt(140)))
            .limit(random.nextInt(4))
            .toList();
    ByteBuffer bytes = ByteBuffer.wrap(Samples.stream(SCHEMA, batches));

    ArrowStream read = ArrowStream.read(bytes);

    assertThat(read.schema()).isEqualTo(SCHEMA);
    assertThat(rows(SCHEMA, read.batches())).isEqualTo(rows(SCHEMA, batches));
    assertThat(bytes.hasRemaining()).isFalse();
  }

  @Property(tries = 30, seed = "7")
  void oneBatchKeepsItsEncodings(@ForAll long seed) throws IOException {
    Batch batch = Samples.batch(new Random(seed), 20);

    Batch read =
        ArrowStream.read(ByteBuffer.wrap(Samples.stream(SCHEMA, List.of(batch)))).batches().get(0);

    for (int column = 0; column < SCHEMA.size(); column++) {
      assertThat(read.column(column)).hasSameClassAs(batch.column(column));
    }
  }

  @Test
  void batchesThatSharedADictionaryStillDo() throws IOException {
    Batch whole = Samples.batch(new Random(1), 100);
    List<Batch> halves = List.of(whole.slice(0, 50), whole.slice(50, 100));

    List<Batch> read = Samples.readFile(save(Samples.file(SCHEMA, halves))).batches();

    TextColumn dictionary = ((DictionaryColumn) read.get(0).column(8)).dictionary();
    assertThat(dictionary.length()).isEqualTo(3);
    assertThat(((DictionaryColumn) read.get(1).column(8)).dictionary()).isSameAs(dictionary);
    assertThat(rows(SCHEMA, read)).isEqualTo(rows(SCHEMA, halves));
  }

  @Test
  void rowsWithoutColumnsAreCounted() throws IOException {
    byte[] bytes = Samples.stream(Schema.of(), List.of(new Batch(List.of(), 5)));

    assertThat(ArrowStream.read(ByteBuffer.wrap(bytes)).batches().get(0).rowCount()).isEqualTo(5);
  }

  @Test
  void aColumnIsReadWithoutItsDamagedNeighbour() throws IOException {
    Schema schema = SCHEMA.select(List.of(0, 3));
    byte[] bytes =
        Samples.file(schema, List.of(Batch.ofRows(schema.types(), List.of(List.of(7L, "needle")))));
    bytes[new String(bytes, ISO_8859_1).indexOf("needle")] = 'N';

    try (FileChannel channel = FileChannel.open(save(bytes))) {
      ArrowFile file = ArrowFile.open(channel);
      assertThat(JavaValues.get(file.readColumn(0, 0), DataType.BIGINT, 0)).isEqualTo(7L);
      assertThatThrownBy(() -> file.readColumn(0, 1))
          .isInstanceOf(DamagedDataException.class)
          .hasMessageContaining("do not match their checksum");
    }
  }

  @Test
  void noChangedByteOfAFileChangesAValue() throws IOException {
    Schema schema = SCHEMA.select(List.of(1, 8));
    Batch whole = Samples.batch(new Random(2), 5);
    List<Batch> batches = List.of(new Batch(List.of(whole.column(1), whole.column(8)), 5));
    byte[] bytes = Samples.file(schema, batches);
    int refused = 0;
    for (int at = 0; at < bytes.length; at++) {
      byte[] changed = bytes.clone();
      changed[at] ^= (byte) (1 << (at % 8));
      try {
        ArrowStream read = Samples.readFile(save(changed));
        assertThat(read.schema()).isEqualTo(schema);
        assertThat(rows(schema, read.batches())).isEqualTo(rows(schema, batches));
      } catch (DamagedDataException expected) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(bytes.length / 2);
  }

  @Test
  void everyCutOfAStreamIsRefused() throws IOException {
    byte[] bytes = Samples.stream(SCHEMA, List.of(Samples.batch(new Random(3), 5)));
    for (int length = 0; length < bytes.length; length += 3) {
      ByteBuffer cut = ByteBuffer.wrap(bytes, 0, length);
      assertThatThrownBy(() -> ArrowStream.read(cut))
          .isInstanceOf(DamagedDataException.class)
          .hasMessage("Cannot read the Arrow data: it is cut short.");
    }
  }

  private Path save(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("data.arrow"), bytes);
  }
}
