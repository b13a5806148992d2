package dev.paceline.formats.internal.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.formats.internal.testing.Folder;
import dev.paceline.formats.internal.testing.Loaded;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files from Avro's own writer. */
class AvroTest {
  private static final Schema SCHEMA =
      new Schema.Parser()
          .parse(
              """
          {"type": "record", "name": "r", "fields": [
            {"name": "id", "type": "int"}, {"name": "name", "type": ["null", "string"]}, {"name": "mixed", "type": ["int", "double"]},
            {"name": "price", "type": {"type": "bytes", "logicalType": "decimal", "precision": 9, "scale": 2}},
            {"name": "day", "type": {"type": "int", "logicalType": "date"}},
            {"name": "at", "type": {"type": "long", "logicalType": "timestamp-millis"}},
            {"name": "tags", "type": {"type": "map", "values": {"type": "array", "items": "float"}}},
            {"name": "next", "type": ["null", "r"]}]}""");

  @RegisterExtension final Folder folder = new Folder();

  private static GenericData.Record record(int id, Object next) {
    GenericData.Record record = new GenericData.Record(SCHEMA);
    List<Object> values =
        Arrays.asList(
            id,
            id % 2 == 0 ? null : "né",
            id % 2 == 0 ? (Object) id : (Object) 0.5,
            ByteBuffer.wrap(new byte[] {-1, 0}),
            -1,
            1500L,
            Map.of("k", List.of(1.5f)),
            next);
    IntStream.range(0, values.size()).forEach(field -> record.put(field, values.get(field)));
    return record;
  }

  private static byte[] file(String codec) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>(SCHEMA))) {
      writer.setCodec(CodecFactory.fromString(codec)).setSyncInterval(1000).create(SCHEMA, bytes);
      for (int id = 0; id < 300; id++) {
        writer.append(record(id, id == 1 ? record(2, null) : null));
      }
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "deflate", "bzip2"})
  void readsTypesUnionsAndNesting(String codec) throws IOException {
    folder.write("t.avro", file(codec));
    Loaded table = folder.load("t.avro");
    assertThat(table.types())
        .containsExactly(
            "INTEGER",
            "VARCHAR",
            "DOUBLE",
            "DECIMAL(9,2)",
            "DATE",
            "TIMESTAMP",
            "VARCHAR",
            "VARCHAR");
    assertThat(table.rows())
        .hasSize(300)
        .startsWith("0|null|0.0|-2.56|1969-12-31|1970-01-01 00:00:01.5|{\"k\":[1.5]}|null");
    assertThat(table.column("next").get(1))
        .startsWith("{\"id\":2,\"name\":null,\"mixed\":2,\"price\":-2.56,\"day\":\"1969-12-31\"");
    folder.restart();
    assertThat(folder.load("t.avro").rows()).isEqualTo(table.rows());
    assertThat(folder.parsedBytes()).isZero();
  }

  @Test
  void readsRowsAgainWhenNeitherMemoryNorCacheHasThem() throws IOException {
    folder.write("t.avro", file("deflate"));
    Loaded table = folder.load("t.avro");
    folder.loader().forget(folder.table("t.avro"));
    folder.cache().clear();
    assertThat(Loaded.of(table.snapshot()).rows()).isEqualTo(table.rows());
  }

  @Test
  void recordsThatMayBeNullKeepTheirColumns() throws IOException {
    Schema nullable = Schema.createUnion(Schema.create(Schema.Type.NULL), SCHEMA);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>(nullable))) {
      writer.create(nullable, bytes);
      writer.append(null);
      writer.append(record(7, null));
    }
    folder.write("t.avro", bytes.toByteArray());

    assertThat(folder.load("t.avro").column("id")).containsExactly("null", "7");
  }

  @Test
  void refusesAFileThatIsCutOffInABlock() throws IOException {
    byte[] whole = file("null");
    folder.write("t.avro", Arrays.copyOf(whole, whole.length - 40));
    assertThatThrownBy(() -> folder.load("t.avro"))
        .hasMessageStartingWith("t.avro cannot be read as avro: it ends too early");
  }
}
