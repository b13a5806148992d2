package dev.paceline.formats.internal.jdbc;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.formats.internal.table.LiveRows;
import dev.paceline.formats.internal.typed.Values;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A column of another database.
 *
 * @param sqlName quoted for that database
 * @param jdbcType one of {@link Types}
 */
record JdbcColumn(String name, String sqlName, DataType type, Form form, int jdbcType)
    implements Serializable {
  /** How the values over there relate to ours. */
  enum Form {
    /** They are the same, and compare alike. */
    SAME,
    /** Instants, which are read in UTC. */
    ZONED,
    /** Text, whose order and letter case depend on a collation. */
    COLLATED,
    /** Text that is read without its padding. Databases differ in whether that counts. */
    PADDED,
    /** Numbers of no fixed scale, or of too many digits, which are read as doubles. */
    ROUNDED,
    BINARY,
    /** Anything else, about which no condition is sent. */
    OTHER
  }

  private static final int MICROSECOND_DIGITS = 6;

  static List<JdbcColumn> of(Connection connection, String source) throws SQLException {
    String mark = connection.getMetaData().getIdentifierQuoteString();
    try (java.sql.Statement statement = connection.createStatement();
        ResultSet none = statement.executeQuery("SELECT * FROM " + source + " WHERE 1 = 0")) {
      ResultSetMetaData metadata = none.getMetaData();
      List<JdbcColumn> columns = new ArrayList<>();
      for (int index = 1; index <= metadata.getColumnCount(); index++) {
        String name = metadata.getColumnLabel(index);
        columns.add(
            new JdbcColumn(
                    name,
                    OtherDatabase.quoted(name, mark),
                    DataType.VARCHAR,
                    Form.OTHER,
                    metadata.getColumnType(index))
                .typed(metadata, index));
      }
      return columns;
    }
  }

  private JdbcColumn as(DataType type, Form form) {
    return new JdbcColumn(name, sqlName, type, form, jdbcType);
  }

  private JdbcColumn typed(ResultSetMetaData metadata, int index) throws SQLException {
    String typeName = metadata.getColumnTypeName(index).toLowerCase(Locale.ROOT);
    boolean unsigned = typeName.contains("unsigned") || typeName.matches("u\\w*int\\w*");
    int precision = metadata.getPrecision(index);
    int scale = metadata.getScale(index);
    return switch (jdbcType) {
      case Types.BOOLEAN, Types.BIT ->
          typeName.startsWith("bool") || precision <= 1 ? as(DataType.BOOLEAN, Form.OTHER) : this;
      case Types.TINYINT, Types.SMALLINT ->
          as(unsigned ? DataType.INTEGER : DataType.SMALLINT, Form.SAME);
      case Types.INTEGER -> as(unsigned ? DataType.BIGINT : DataType.INTEGER, Form.SAME);
      case Types.BIGINT -> as(unsigned ? Values.UNSIGNED_BIGINT : DataType.BIGINT, Form.SAME);
      case Types.DECIMAL, Types.NUMERIC ->
          precision > 0 && Values.decimalType(precision, scale).isDecimal()
              ? as(Values.decimalType(precision, scale), Form.SAME)
              : as(DataType.DOUBLE, Form.ROUNDED);
      case Types.REAL -> as(DataType.REAL, Form.OTHER);
      case Types.FLOAT, Types.DOUBLE ->
          typeName.equals("money") ? this : as(DataType.DOUBLE, Form.OTHER);
      case Types.DATE -> as(DataType.DATE, Form.SAME);
      case Types.TIME -> typeName.equals("timetz") ? this : as(DataType.TIME, Form.OTHER);
      case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE ->
          as(
              DataType.TIMESTAMP,
              jdbcType == Types.TIMESTAMP_WITH_TIMEZONE || typeName.equals("timestamptz")
                  ? Form.ZONED
                  : scale <= MICROSECOND_DIGITS ? Form.SAME : Form.OTHER);
      case Types.CHAR, Types.NCHAR -> typeName.contains("char") ? as(type, Form.PADDED) : this;
      case Types.VARCHAR, Types.NVARCHAR ->
          typeName.matches("n?varchar2?|character varying|text") ? as(type, Form.COLLATED) : this;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> as(type, Form.BINARY);
      default -> this;
    };
  }

  /** Whether the database would keep every row that passes this test here. */
  boolean canSend(LiveRows.Test test) {
    return switch (form) {
      case SAME, ZONED -> true;
      // Some databases take empty text for null, and some refuse the character zero.
      case COLLATED ->
          Set.of("=", "IN", "IS NULL", "IS NOT NULL").contains(test.operator())
              && test.values().stream()
                  .allMatch(
                      value ->
                          value instanceof String text && !text.isEmpty() && text.indexOf(0) < 0);
      case PADDED, ROUNDED, BINARY, OTHER -> test.values().isEmpty();
    };
  }

  @Nullable Object read(ResultSet row, int index) throws SQLException {
    Object value =
        switch (type.kind()) {
          case BOOLEAN -> row.getBoolean(index);
          case SMALLINT, INTEGER, BIGINT -> row.getLong(index);
          case DECIMAL -> row.getBigDecimal(index);
          case REAL -> row.getFloat(index);
          case DOUBLE -> row.getDouble(index);
          case DATE -> row.getObject(index, LocalDate.class);
          case TIME -> row.getObject(index, LocalTime.class);
          case TIMESTAMP ->
              form == Form.ZONED
                  ? row.getObject(index, OffsetDateTime.class)
                  : row.getObject(index, LocalDateTime.class);
          default ->
              form == Form.BINARY
                  ? row.getBytes(index)
                  : jdbcType == Types.ARRAY ? row.getArray(index) : row.getString(index);
        };
    if (value == null || row.wasNull()) {
      return null;
    }
    if (value instanceof OffsetDateTime instant) {
      return instant.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
    }
    return value instanceof java.sql.Array array
        ? nested(array.getArray())
        : form == Form.PADDED ? withoutPadding((String) value) : value;
  }

  private static String withoutPadding(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  private static @Nullable Object nested(@Nullable Object value) throws SQLException {
    if (!(value instanceof Object[] array)) {
      return value instanceof java.sql.Array inner ? nested(inner.getArray()) : value;
    }
    List<@Nullable Object> elements = new ArrayList<>();
    for (Object element : array) {
      elements.add(nested(element));
    }
    return elements;
  }

  void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
    if (value == null) {
      statement.setNull(
          index, form == Form.OTHER && type.equals(DataType.VARCHAR) ? Types.OTHER : jdbcType);
    } else if (form == Form.ZONED && value instanceof LocalDateTime time) {
      statement.setObject(index, time.atOffset(ZoneOffset.UTC));
    } else if (value instanceof String && jdbcType == Types.OTHER) {
      statement.setObject(index, value, Types.OTHER); // Such as PostgreSQL's uuid and json.
    } else {
      statement.setObject(index, value);
    }
  }
}
