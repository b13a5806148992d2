package dev.paceline.formats.internal.csv;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the option {@code types}: names, each followed by a SQL type. */
final class TypeList {
  private static final Pattern ITEM =
      Pattern.compile(
          "(?is)(.+?)[\\s:=]+([a-z0-9]+)(?:"
              + " precision)?\\s*(?:\\(\\s*(\\d{1,9})\\s*(?:,\\s*(\\d{1,9})\\s*)?\\))?");

  private TypeList() {}

  static List<Field> parse(OptionValues values) {
    List<Field> fields = new ArrayList<>();
    for (String item : values.items(ReadOption.TYPES)) {
      Matcher parts = ITEM.matcher(item);
      DataType type = parts.matches() ? type(parts) : null;
      if (type == null) {
        throw values.invalid(
            ReadOption.TYPES,
            "names with types, as in 'zip VARCHAR, price DECIMAL(9,2)'. The types are BOOLEAN,"
                + " TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL, REAL, DOUBLE, VARCHAR, DATE, TIME"
                + " and TIMESTAMP");
      }
      fields.add(new Field(OptionValues.unquote(parts.group(1)), type, true));
    }
    return fields;
  }

  private static @Nullable DataType type(Matcher parts) {
    return switch (parts.group(2).toUpperCase(Locale.ROOT)) {
      case "BOOLEAN", "BOOL" -> DataType.BOOLEAN;
      case "TINYINT" -> DataType.TINYINT;
      case "SMALLINT" -> DataType.SMALLINT;
      case "INTEGER", "INT" -> DataType.INTEGER;
      case "BIGINT" -> DataType.BIGINT;
      case "DECIMAL", "NUMERIC" -> decimal(parts.group(3), parts.group(4));
      case "REAL", "FLOAT" -> DataType.REAL;
      case "DOUBLE" -> DataType.DOUBLE;
      case "VARCHAR", "TEXT", "STRING", "CHAR" -> DataType.VARCHAR;
      case "DATE" -> DataType.DATE;
      case "TIME" -> DataType.TIME;
      case "TIMESTAMP", "DATETIME" -> DataType.TIMESTAMP;
      default -> null;
    };
  }

  private static @Nullable DataType decimal(@Nullable String digits, @Nullable String places) {
    if (digits == null) {
      return DataType.decimal(DataType.MAX_LONG_PRECISION, 3);
    }
    int precision = Integer.parseInt(digits);
    int scale = places == null ? 0 : Integer.parseInt(places);
    boolean valid = precision >= 1 && precision <= DataType.MAX_PRECISION && scale <= precision;
    return valid ? DataType.decimal(precision, scale) : null;
  }
}
