package dev.paceline.sql.internal.syntax;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.error.ErrorCode;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads a type under any of the names that DuckDB and PostgreSQL have for it. */
public final class TypeNames {
  private static final DataType DEFAULT_DECIMAL = DataType.decimal(18, 3);
  private static final int MAX_REAL_BITS = 24;
  private static final Map<String, DataType> TYPES = new TreeMap<>();

  private static final Set<String> LACKING =
      Set.of(
          "ARRAY",
          "BINARY",
          "BIT",
          "BLOB",
          "BYTEA",
          "ENUM",
          "GEOMETRY",
          "LIST",
          "MAP",
          "ROW",
          "SERIAL",
          "STRUCT",
          "TIMETZ",
          "VARBINARY");

  static {
    define(DataType.BOOLEAN, "BOOLEAN BOOL LOGICAL");
    define(DataType.TINYINT, "TINYINT INT1");
    define(DataType.SMALLINT, "SMALLINT INT2 INT16 SHORT UTINYINT");
    define(DataType.INTEGER, "INTEGER INT INT4 INT32 SIGNED USMALLINT");
    define(DataType.BIGINT, "BIGINT INT8 INT64 LONG UINTEGER");
    define(DataType.decimal(DataType.MAX_PRECISION, 0), "HUGEINT INT128 UBIGINT");
    define(DEFAULT_DECIMAL, "DECIMAL NUMERIC DEC");
    define(DataType.REAL, "REAL FLOAT FLOAT4");
    define(DataType.DOUBLE, "DOUBLE FLOAT8");
    define(
        DataType.VARCHAR,
        "VARCHAR JSON JSONB TEXT STRING CHAR CHARACTER BPCHAR NVARCHAR NCHAR CLOB UUID");
    define(DataType.DATE, "DATE");
    define(DataType.TIME, "TIME");
    define(DataType.TIMESTAMP, "TIMESTAMP DATETIME TIMESTAMPTZ");
    define(DataType.INTERVAL_MICROS, "INTERVAL");
  }

  private TypeNames() {}

  public static boolean startsType(Token token) {
    return token.isIn(TYPES.keySet());
  }

  /** Reads a type. A length of text and a precision of seconds are read and have no effect. */
  public static DataType read(Cursor in) {
    if (in.peek().isIn(LACKING)) {
      throw in.unsupported("The type " + in.peek().upperCase() + " is not supported.");
    }
    Token name = in.name("a type");
    DataType named = TYPES.get(name.upperCase());
    if (named == null) {
      String hint = NearNames.hint(name.text(), TYPES.keySet());
      throw in.source()
          .error(ErrorCode.SYNTAX_ERROR, "There is no type " + name.describe() + "." + hint, name);
    }
    in.skipOneOf("PRECISION", "VARYING");
    List<Integer> sizes = in.peek().isParentheses() ? in.list(TypeNames::size) : List.of();
    if (in.skip("WITH", "TIME") || in.skip("WITHOUT", "TIME")) {
      in.expect("ZONE");
    }
    if (in.peek().kind() == Token.Kind.BRACKETS) {
      throw in.unsupported("Array types are not supported.");
    }
    if (name.is("INTERVAL")) {
      return interval(in);
    }
    if (sizes.isEmpty()) {
      return named;
    }
    if (name.is("FLOAT") && sizes.get(0) > MAX_REAL_BITS) {
      return DataType.DOUBLE;
    }
    return named.equals(DEFAULT_DECIMAL) ? decimal(in.source(), name, sizes) : named;
  }

  private static DataType interval(Cursor in) {
    if (in.skip("YEAR", "TO", "MONTH")) {
      return DataType.INTERVAL_MONTHS;
    }
    in.skip("DAY", "TO", "SECOND");
    return DataType.INTERVAL_MICROS;
  }

  private static DataType decimal(SqlText source, Token name, List<Integer> sizes) {
    int precision = sizes.get(0);
    int scale = sizes.size() > 1 ? sizes.get(1) : 0;
    if (sizes.size() > 2
        || precision < 1
        || precision > DataType.MAX_PRECISION
        || scale > precision) {
      throw source.error(
          ErrorCode.INVALID_ARGUMENT,
          "A DECIMAL has 1 to 38 digits, and at most that many of them after the point.",
          name);
    }
    return DataType.decimal(precision, scale);
  }

  private static int size(Cursor in) {
    if (in.peek().kind() != Token.Kind.NUMBER || !in.peek().text().matches("\\d{1,9}")) {
      throw in.expected("a whole number");
    }
    return Integer.parseInt(in.next().text());
  }

  private static void define(DataType type, String names) {
    Stream.of(names.split(" ")).forEach(name -> TYPES.put(name, type));
  }
}
