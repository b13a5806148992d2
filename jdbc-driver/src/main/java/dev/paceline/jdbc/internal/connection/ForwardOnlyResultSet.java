package dev.paceline.jdbc.internal.connection;

import java.io.InputStream;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;

/** Refuses scrolling, and the getters of types that Paceline does not have. */
abstract class ForwardOnlyResultSet extends ReadOnlyResultSet {
  @Override
  public int getType() {
    return TYPE_FORWARD_ONLY;
  }

  @Override
  public int getHoldability() {
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public int getFetchDirection() {
    return FETCH_FORWARD;
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    if (direction != FETCH_FORWARD) {
      throw SqlErrors.invalidArgument("A result can only be fetched forwards.");
    }
  }

  @Override
  public void beforeFirst() throws SQLException {
    throw SqlErrors.unsupported("scrolling: read the result forwards with next()");
  }

  @Override
  public void afterLast() throws SQLException {
    throw SqlErrors.unsupported("scrolling: read the result forwards with next()");
  }

  @Override
  public boolean first() throws SQLException {
    throw SqlErrors.unsupported("scrolling: read the result forwards with next()");
  }

  @Override
  public boolean last() throws SQLException {
    throw SqlErrors.unsupported("scrolling: read the result forwards with next()");
  }

  @Override
  public boolean absolute(int row) throws SQLException {
    throw SqlErrors.unsupported("scrolling: read the result forwards with next()");
  }

  @Override
  public boolean relative(int rows) throws SQLException {
    throw SqlErrors.unsupported("scrolling: read the result forwards with next()");
  }

  @Override
  public boolean previous() throws SQLException {
    throw SqlErrors.unsupported("scrolling: read the result forwards with next()");
  }

  @Override
  public String getCursorName() throws SQLException {
    throw SqlErrors.unsupported("named cursors");
  }

  @Deprecated
  @Override
  public InputStream getUnicodeStream(int column) throws SQLException {
    throw SqlErrors.unsupported("deprecated streams");
  }

  @Deprecated
  @Override
  public InputStream getUnicodeStream(String label) throws SQLException {
    throw SqlErrors.unsupported("deprecated streams");
  }

  @Override
  public Ref getRef(int column) throws SQLException {
    throw SqlErrors.unsupported("REF values");
  }

  @Override
  public Blob getBlob(int column) throws SQLException {
    throw SqlErrors.unsupported("BLOB values");
  }

  @Override
  public Clob getClob(int column) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public Array getArray(int column) throws SQLException {
    throw SqlErrors.unsupported("arrays");
  }

  @Override
  public Ref getRef(String label) throws SQLException {
    throw SqlErrors.unsupported("REF values");
  }

  @Override
  public Blob getBlob(String label) throws SQLException {
    throw SqlErrors.unsupported("BLOB values");
  }

  @Override
  public Clob getClob(String label) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public Array getArray(String label) throws SQLException {
    throw SqlErrors.unsupported("arrays");
  }

  @Override
  public URL getURL(int column) throws SQLException {
    throw SqlErrors.unsupported("URL values");
  }

  @Override
  public URL getURL(String label) throws SQLException {
    throw SqlErrors.unsupported("URL values");
  }

  @Override
  public RowId getRowId(int column) throws SQLException {
    throw SqlErrors.unsupported("row ids");
  }

  @Override
  public RowId getRowId(String label) throws SQLException {
    throw SqlErrors.unsupported("row ids");
  }

  @Override
  public NClob getNClob(int column) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public NClob getNClob(String label) throws SQLException {
    throw SqlErrors.unsupported("CLOB values");
  }

  @Override
  public SQLXML getSQLXML(int column) throws SQLException {
    throw SqlErrors.unsupported("XML values");
  }

  @Override
  public SQLXML getSQLXML(String label) throws SQLException {
    throw SqlErrors.unsupported("XML values");
  }
}
