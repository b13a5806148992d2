package dev.paceline.formats.internal.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.DictionaryColumn;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.formats.internal.typed.FixedWidth;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;

/** How each SQL type is written. */
final class StoredTypes {
  private static final int MAX_INT_PRECISION = 9;
  private static final int WIDE_BYTES = 16;

  private StoredTypes() {}

  static Type physical(DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> Type.BOOLEAN;
      case NULL, TINYINT, SMALLINT, INTEGER, DATE -> Type.INT32;
      case DECIMAL ->
          type.mayExceedLong()
              ? Type.FIXED_LEN_BYTE_ARRAY
              : type.precision() <= MAX_INT_PRECISION ? Type.INT32 : Type.INT64;
      case REAL -> Type.FLOAT;
      case DOUBLE -> Type.DOUBLE;
      case VARCHAR -> Type.BYTE_ARRAY;
      default -> Type.INT64;
    };
  }

  static SchemaElement element(Field field) {
    DataType type = field.type();
    SchemaElement element =
        new SchemaElement(field.name())
            .setType(physical(type))
            .setRepetition_type(FieldRepetitionType.OPTIONAL);
    if (type.mayExceedLong()) {
      element.setType_length(WIDE_BYTES);
    }
    TimeUnit micros = TimeUnit.MICROS(new MicroSeconds());
    return switch (type.kind()) {
      case TINYINT ->
          element
              .setConverted_type(ConvertedType.INT_8)
              .setLogicalType(LogicalType.INTEGER(new IntType((byte) 8, true)));
      case SMALLINT ->
          element
              .setConverted_type(ConvertedType.INT_16)
              .setLogicalType(LogicalType.INTEGER(new IntType((byte) 16, true)));
      case DECIMAL ->
          element
              .setConverted_type(ConvertedType.DECIMAL)
              .setPrecision(type.precision())
              .setScale(type.scale())
              .setLogicalType(LogicalType.DECIMAL(new DecimalType(type.scale(), type.precision())));
      case VARCHAR ->
          element
              .setConverted_type(ConvertedType.UTF8)
              .setLogicalType(LogicalType.STRING(new StringType()));
      case DATE ->
          element
              .setConverted_type(ConvertedType.DATE)
              .setLogicalType(LogicalType.DATE(new DateType()));
      case TIME ->
          element
              .setConverted_type(ConvertedType.TIME_MICROS)
              .setLogicalType(LogicalType.TIME(new TimeType(false, micros)));
      case TIMESTAMP ->
          element
              .setConverted_type(ConvertedType.TIMESTAMP_MICROS)
              .setLogicalType(LogicalType.TIMESTAMP(new TimestampType(false, micros)));
      default -> element;
    };
  }

  /** Each value's stored bytes, as a text column of no encoding. A boolean takes a whole byte. */
  static TextColumn bytes(Column column, DataType type) {
    if (type.equals(DataType.VARCHAR)) {
      return column instanceof DictionaryColumn encoded ? encoded.flatten() : (TextColumn) column;
    }
    Type physical = physical(type);
    int width =
        switch (physical) {
          case BOOLEAN -> 1;
          case INT32, FLOAT -> Integer.BYTES;
          case FIXED_LEN_BYTE_ARRAY -> WIDE_BYTES;
          default -> Long.BYTES;
        };
    byte[] bytes =
        FixedWidth.bytes(column, width, width == WIDE_BYTES ? ByteOrder.BIG_ENDIAN : LITTLE_ENDIAN);
    int[] offsets = new int[column.length() + 1];
    Arrays.setAll(offsets, row -> row * width);
    return new TextColumn(bytes, offsets, column.length(), column.validity());
  }
}
