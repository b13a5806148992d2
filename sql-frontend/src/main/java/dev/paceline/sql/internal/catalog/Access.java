package dev.paceline.sql.internal.catalog;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;

/**
 * Who runs a session's statements, and what they may touch.
 *
 * @param remote if so, paths are confined to the data folder, and engine-wide settings are fixed
 * @param writable whether anything but temporary tables and views may be written
 */
public record Access(String user, boolean remote, boolean writable) {
  public static final Access LOCAL = new Access("local", false, true);

  public static Access remote(String user, boolean writable) {
    return new Access(user, true, writable);
  }

  public void requireWritable() {
    if (!writable) {
      throw new QueryException(
          ErrorCode.PERMISSION_DENIED,
          "This server is read-only. Use a TEMPORARY table or view, or start it with --writable.");
    }
  }
}
