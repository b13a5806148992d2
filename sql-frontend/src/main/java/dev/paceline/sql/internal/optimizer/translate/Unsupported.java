package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;

/** The error for SQL that is valid but that no plan exists for. */
final class Unsupported {
  private Unsupported() {}

  static QueryException feature(String what) {
    return new QueryException(ErrorCode.NOT_SUPPORTED, what + " is not supported.");
  }
}
