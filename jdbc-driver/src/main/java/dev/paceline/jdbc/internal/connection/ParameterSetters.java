package dev.paceline.jdbc.internal.connection;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.paceline.error.ErrorCode;
import dev.paceline.jdbc.internal.values.WallClock;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** The typed setters of a prepared statement, in terms of {@code setObject}. */
abstract class ParameterSetters extends JdbcStatement implements PreparedStatement {
  ParameterSetters(JdbcConnection connection) {
    super(connection);
  }

  @Override
  public abstract void setObject(int index, @Nullable Object value) throws SQLException;

  @Override
  public void setNull(int index, int sqlType) throws SQLException {
    setObject(index, null);
  }

  @Override
  public void setBoolean(int index, boolean value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setByte(int index, byte value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setShort(int index, short value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setInt(int index, int value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setLong(int index, long value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setFloat(int index, float value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setDouble(int index, double value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setBytes(int index, byte[] value) throws SQLException {
    throw SqlErrors.unsupported("binary values");
  }

  @Override
  public void setDate(int index, @Nullable Date value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setTime(int index, @Nullable Time value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setCharacterStream(
        index, value == null ? null : new InputStreamReader(value, US_ASCII), length);
  }

  @Deprecated
  @Override
  public void setUnicodeStream(int index, InputStream value, int length) throws SQLException {
    throw SqlErrors.unsupported("deprecated streams");
  }

  @Override
  public void setBinaryStream(int index, InputStream value, int length) throws SQLException {
    throw SqlErrors.unsupported("binary values");
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, int length)
      throws SQLException {
    setObject(index, value == null ? null : read(value, length));
  }

  @Override
  public void setRef(int index, Ref value) throws SQLException {
    throw SqlErrors.unsupported("REF values");
  }

  @Override
  public void setBlob(int index, Blob value) throws SQLException {
    throw SqlErrors.unsupported("BLOB values");
  }

  @Override
  public void setClob(int index, Clob value) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public void setArray(int index, Array value) throws SQLException {
    throw SqlErrors.unsupported("arrays");
  }

  @Override
  public void setDate(int index, @Nullable Date value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(index, value == null ? null : WallClock.toLocal(value, calendar));
  }

  @Override
  public void setTime(int index, @Nullable Time value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(index, value == null ? null : WallClock.toLocal(value, calendar));
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(index, value == null ? null : WallClock.toLocal(value, calendar));
  }

  @Override
  public void setNull(int index, int sqlType, String typeName) throws SQLException {
    setObject(index, null);
  }

  @Override
  public void setURL(int index, URL value) throws SQLException {
    throw SqlErrors.unsupported("URL values");
  }

  @Override
  public void setRowId(int index, RowId value) throws SQLException {
    throw SqlErrors.unsupported("row ids");
  }

  @Override
  public void setNString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    setObject(index, value == null ? null : read(value, length));
  }

  @Override
  public void setNClob(int index, NClob value) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public void setClob(int index, Reader value, long length) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public void setBlob(int index, InputStream value, long length) throws SQLException {
    throw SqlErrors.unsupported("BLOB values");
  }

  @Override
  public void setNClob(int index, Reader value, long length) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public void setSQLXML(int index, SQLXML value) throws SQLException {
    throw SqlErrors.unsupported("XML values");
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    setCharacterStream(
        index, value == null ? null : new InputStreamReader(value, US_ASCII), length);
  }

  @Override
  public void setBinaryStream(int index, InputStream value, long length) throws SQLException {
    throw SqlErrors.unsupported("binary values");
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    setObject(index, value == null ? null : read(value, length));
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value) throws SQLException {
    setCharacterStream(index, value == null ? null : new InputStreamReader(value, US_ASCII));
  }

  @Override
  public void setBinaryStream(int index, InputStream value) throws SQLException {
    throw SqlErrors.unsupported("binary values");
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setObject(index, value == null ? null : read(value, Long.MAX_VALUE));
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setObject(index, value == null ? null : read(value, Long.MAX_VALUE));
  }

  @Override
  public void setClob(int index, Reader value) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public void setBlob(int index, InputStream value) throws SQLException {
    throw SqlErrors.unsupported("BLOB values");
  }

  @Override
  public void setNClob(int index, Reader value) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  /** Takes no more than the length from the reader, whose rest may be for the next parameter. */
  private static String read(Reader reader, long length) throws SQLException {
    SqlErrors.checkNotNegative("length", length);
    StringBuilder text = new StringBuilder();
    char[] buffer = new char[8192];
    try {
      while (text.length() < length) {
        int count = reader.read(buffer, 0, (int) Math.min(buffer.length, length - text.length()));
        if (count < 0) {
          break;
        }
        text.append(buffer, 0, count);
      }
    } catch (IOException e) {
      throw new SQLException(
          "Cannot read the parameter: " + e.getMessage(), ErrorCode.IO_ERROR.sqlState(), e);
    }
    return text.toString();
  }
}
