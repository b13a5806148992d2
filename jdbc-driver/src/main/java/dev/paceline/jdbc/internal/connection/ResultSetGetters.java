package dev.paceline.jdbc.internal.connection;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.values.ColumnReader;
import dev.paceline.jdbc.internal.values.WallClock;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The getters that take a column's number. */
abstract class ResultSetGetters extends LabelledResultSet {
  /** The position in the current batch. */
  int row;

  /** The reader of a column of the current row, or null if its value is null. */
  abstract @Nullable ColumnReader reader(int column) throws SQLException;

  /** The failure of a conversion, saying which column it was. */
  abstract SQLException failure(int column, QueryException cause);

  @Override
  public @Nullable String getString(int column) throws SQLException {
    ColumnReader reader = reader(column);
    return reader == null ? null : reader.getString(row);
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    ColumnReader reader = reader(column);
    return reader == null ? null : reader.getObject(row);
  }

  @Override
  public @Nullable Object getObject(int column, Map<String, Class<?>> map) throws SQLException {
    return getObject(column);
  }

  @Override
  public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
    if (type == Object.class) {
      return type.cast(getObject(column));
    }
    ColumnReader reader = reader(column);
    try {
      return reader == null ? null : reader.get(row, type);
    } catch (QueryException e) {
      throw failure(column, e);
    }
  }

  @Override
  public int getInt(int column) throws SQLException {
    ColumnReader reader = reader(column);
    try {
      return reader == null ? 0 : reader.getInt(row);
    } catch (QueryException e) {
      throw failure(column, e);
    }
  }

  @Override
  public long getLong(int column) throws SQLException {
    ColumnReader reader = reader(column);
    try {
      return reader == null ? 0 : reader.getLong(row);
    } catch (QueryException e) {
      throw failure(column, e);
    }
  }

  @Override
  public double getDouble(int column) throws SQLException {
    ColumnReader reader = reader(column);
    try {
      return reader == null ? 0 : reader.getDouble(row);
    } catch (QueryException e) {
      throw failure(column, e);
    }
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    ColumnReader reader = reader(column);
    try {
      return reader == null ? null : reader.getDecimal(row);
    } catch (QueryException e) {
      throw failure(column, e);
    }
  }

  @Deprecated
  @Override
  public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    BigDecimal value = getBigDecimal(column);
    return value == null ? null : value.setScale(scale, RoundingMode.HALF_UP);
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    ColumnReader reader = reader(column);
    try {
      return reader == null ? null : reader.getDate(row);
    } catch (QueryException e) {
      throw failure(column, e);
    }
  }

  @Override
  public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
    LocalDate value = getObject(column, LocalDate.class);
    return value == null ? null : WallClock.toDate(value, calendar);
  }

  @Override
  public @Nullable Time getTime(int column) throws SQLException {
    return getTime(column, null);
  }

  @Override
  public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
    LocalTime value = getObject(column, LocalTime.class);
    return value == null ? null : WallClock.toTime(value, calendar);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, null);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar)
      throws SQLException {
    LocalDateTime value = getObject(column, LocalDateTime.class);
    return value == null ? null : WallClock.toTimestamp(value, calendar);
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    return requireNonNullElse(getObject(column, Boolean.class), false);
  }

  @Override
  public byte getByte(int column) throws SQLException {
    return requireNonNullElse(getObject(column, Byte.class), (byte) 0);
  }

  @Override
  public short getShort(int column) throws SQLException {
    return requireNonNullElse(getObject(column, Short.class), (short) 0);
  }

  @Override
  public float getFloat(int column) throws SQLException {
    return requireNonNullElse(getObject(column, Float.class), 0f);
  }

  @Override
  public byte @Nullable [] getBytes(int column) throws SQLException {
    return getObject(column, byte[].class);
  }

  @Override
  public @Nullable InputStream getBinaryStream(int column) throws SQLException {
    byte[] bytes = getBytes(column);
    return bytes == null ? null : new ByteArrayInputStream(bytes);
  }

  @Override
  public @Nullable InputStream getAsciiStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new ByteArrayInputStream(text.getBytes(US_ASCII));
  }

  @Override
  public @Nullable Reader getCharacterStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new StringReader(text);
  }

  @Override
  public @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return getCharacterStream(column);
  }

  @Override
  public @Nullable String getNString(int column) throws SQLException {
    return getString(column);
  }
}
