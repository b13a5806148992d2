package dev.paceline.formats.internal.source;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;

/** A file is no longer the version that was being read. Reading it anew may succeed. */
public final class FileChangedException extends QueryException {
  public FileChangedException(String file) {
    super(
        ErrorCode.IO_ERROR,
        file + " changed while it was being read. Run the query again once it is written.");
  }
}
