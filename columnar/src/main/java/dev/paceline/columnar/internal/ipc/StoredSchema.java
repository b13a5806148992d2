package dev.paceline.columnar.internal.ipc;

import static java.util.Objects.requireNonNullElse;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.DictionaryKind;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Int;

/**
 * The schema of a stream or file.
 *
 * @param sealed whether Paceline wrote it, so that every part must have a checksum
 */
record StoredSchema(List<StoredField> fields, boolean sealed) {
  private static final String VERSION_KEY = "paceline.version";
  private static final String VERSION = "1";
  private static final String TYPE_KEY = "paceline.type";

  /**
   * Reads a schema.
   *
   * @param sealed whether the message or footer around it had a seal
   */
  static StoredSchema read(org.apache.arrow.flatbuf.Schema schema, boolean sealed)
      throws DamagedDataException {
    String version = KeyValues.read(schema.customMetadataVector()).get(VERSION_KEY);
    if (version != null && !sealed) {
      throw new DamagedDataException("its schema has lost its checksum");
    }
    if (version != null && !version.equals(VERSION)) {
      throw new DamagedDataException("another version of Paceline wrote it, in format " + version);
    }
    if (schema.endianness() != Endianness.Little) {
      throw new DamagedDataException("it is big-endian");
    }
    List<StoredField> fields = new ArrayList<>();
    for (int index = 0; index < schema.fieldsLength(); index++) {
      fields.add(readField(schema.fields(index)));
    }
    return new StoredSchema(fields, sealed);
  }

  Schema schema() {
    return new Schema(fields.stream().map(StoredField::field).toList());
  }

  int write(FlatBufferBuilder builder) {
    int[] offsets = fields.stream().mapToInt(field -> writeField(builder, field)).toArray();
    int vector = builder.createVectorOfTables(offsets);
    int metadata = KeyValues.write(builder, Map.of(VERSION_KEY, VERSION));
    return org.apache.arrow.flatbuf.Schema.createSchema(
        builder, Endianness.Little, vector, metadata, 0);
  }

  private static int writeField(FlatBufferBuilder builder, StoredField stored) {
    Field field = stored.field();
    int name = KeyValues.writeText(builder, field.name());
    ArrowTypes.Written type =
        ArrowTypes.write(
            builder, field.type(), stored.hasDictionary() ? Layout.UTF8 : stored.layout());
    int dictionary = 0;
    if (stored.hasDictionary()) {
      int codes = ArrowTypes.writeInteger(builder, stored.layout());
      dictionary =
          DictionaryEncoding.createDictionaryEncoding(
              builder, stored.dictionaryId(), codes, false, DictionaryKind.DenseArray);
    }
    int children = builder.createVectorOfTables(new int[0]);
    int metadata = KeyValues.write(builder, Map.of(TYPE_KEY, spell(field.type())));
    return org.apache.arrow.flatbuf.Field.createField(
        builder, name, field.nullable(), type.tag(), type.offset(), dictionary, children, metadata);
  }

  private static StoredField readField(org.apache.arrow.flatbuf.Field arrow)
      throws DamagedDataException {
    ArrowTypes.Read values = ArrowTypes.read(arrow);
    String declared = KeyValues.read(arrow.customMetadataVector()).get(TYPE_KEY);
    Field field =
        new Field(
            requireNonNullElse(arrow.name(), ""),
            declared == null ? values.type() : parse(declared),
            arrow.nullable());
    DictionaryEncoding dictionary = arrow.dictionary();
    if (dictionary == null) {
      return new StoredField(field, values.layout(), StoredField.NO_DICTIONARY);
    }
    if (values.layout() != Layout.UTF8) {
      throw new DamagedDataException(
          "column \"" + field.name() + "\" has a dictionary of something other than text");
    }
    Int codes = dictionary.indexType();
    if (codes != null && !codes.isSigned()) {
      throw new DamagedDataException(
          "column \"" + field.name() + "\" has unsigned dictionary codes");
    }
    // The format lets a writer leave out the type of codes that are signed and 32 bits wide.
    return new StoredField(
        field,
        codes == null ? Layout.INT32 : Layout.ofIntegers(codes.bitWidth() / 8),
        dictionary.id());
  }

  private static String spell(DataType type) {
    return type.isDecimal() ? type.toString() : type.kind().name();
  }

  private static DataType parse(String text) {
    int comma = text.indexOf(',');
    return comma < 0
        ? DataType.of(DataType.Kind.valueOf(text))
        : DataType.decimal(
            Integer.parseInt(text, text.indexOf('(') + 1, comma, 10),
            Integer.parseInt(text, comma + 1, text.length() - 1, 10));
  }
}
