package dev.paceline.formats.internal.typed;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.formats.ColumnSpec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts between the public description of columns and the engine's. */
public final class ColumnSpecs {
  private static final Pattern DECIMAL = Pattern.compile("DECIMAL\\((\\d{1,2}), ?(\\d{1,2})\\)");

  private ColumnSpecs() {}

  public static ColumnSpec of(String name, DataType type) {
    return new ColumnSpec(name, type.toString());
  }

  static List<ColumnSpec> of(Schema schema) {
    return schema.fields().stream().map(field -> of(field.name(), field.type())).toList();
  }

  public static Schema toSchema(List<ColumnSpec> columns) throws IOException {
    List<Field> fields = new ArrayList<>();
    for (ColumnSpec column : columns) {
      try {
        fields.add(new Field(column.name(), parse(column.type().toUpperCase(Locale.ROOT)), true));
      } catch (IllegalArgumentException e) {
        throw new IOException(
            "column \"%s\" has the unknown type %s".formatted(column.name(), column.type()), e);
      }
    }
    return new Schema(fields);
  }

  private static DataType parse(String type) {
    Matcher decimal = DECIMAL.matcher(type);
    return decimal.matches()
        ? DataType.decimal(Integer.parseInt(decimal.group(1)), Integer.parseInt(decimal.group(2)))
        : DataType.of(DataType.Kind.valueOf(type));
  }
}
