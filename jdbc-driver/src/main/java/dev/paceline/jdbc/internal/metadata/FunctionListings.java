package dev.paceline.jdbc.internal.metadata;

import static dev.paceline.jdbc.internal.service.SqlService.CATALOG;
import static dev.paceline.jdbc.internal.service.SqlService.SCHEMA;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.jdbc.internal.service.Cursor;
import dev.paceline.jdbc.internal.service.Vocabulary.FunctionEntry;
import java.sql.DatabaseMetaData;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The listings of functions and of their parameters. */
final class FunctionListings {
  private static final Map<String, Integer> TYPE_IDS =
      Arrays.stream(DataType.Kind.values())
          .map(kind -> kind == DataType.Kind.DECIMAL ? DataType.decimal(1, 0) : DataType.of(kind))
          .map(JdbcType::of)
          .collect(Collectors.toMap(JdbcType::name, JdbcType::id, (first, second) -> first));

  private FunctionListings() {}

  static Cursor functions(List<FunctionEntry> functions) {
    Listing listing = new Listing(Shape.FUNCTIONS);
    for (FunctionEntry function : functions) {
      addRow(listing, function)
          .set("REMARKS", function.description())
          .set("FUNCTION_TYPE", DatabaseMetaData.functionNoTable);
    }
    return listing.toCursor();
  }

  /** The result comes first, at position 0 and with no name. */
  static Cursor columns(List<FunctionEntry> functions, NamePattern pattern) {
    Listing listing = new Listing(Shape.FUNCTION_COLUMNS);
    for (FunctionEntry function : functions) {
      if (pattern.matches("")) {
        describe(addRow(listing, function), "", function.result(), 0);
      }
      int position = 0;
      for (String parameter : function.parameters()) {
        String[] words = parameter.split("[ .]+", 3);
        position++;
        if (pattern.matches(words[0])) {
          describe(addRow(listing, function), words[0], words[1], position);
          listing.set("REMARKS", parameter);
        }
      }
    }
    return listing.toCursor();
  }

  private static Listing addRow(Listing listing, FunctionEntry function) {
    return listing
        .addRow()
        .set("FUNCTION_CAT", CATALOG)
        .set("FUNCTION_SCHEM", SCHEMA)
        .set("FUNCTION_NAME", function.name())
        .set("SPECIFIC_NAME", function.signature());
  }

  /** A family of types, such as ANY or NUMBER, is OTHER to JDBC. */
  private static void describe(Listing row, String name, String type, int position) {
    row.set("COLUMN_NAME", name)
        .set(
            "COLUMN_TYPE",
            position == 0 ? DatabaseMetaData.functionReturn : DatabaseMetaData.functionColumnIn)
        .set("DATA_TYPE", TYPE_IDS.getOrDefault(type, Types.OTHER))
        .set("TYPE_NAME", type)
        .set("NULLABLE", DatabaseMetaData.functionNullable)
        .set("ORDINAL_POSITION", position)
        .set("IS_NULLABLE", "YES");
  }
}
