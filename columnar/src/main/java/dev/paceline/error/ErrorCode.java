package dev.paceline.error;

/** Why a statement failed, with the SQLState that JDBC reports for it. */
public enum ErrorCode {
  SYNTAX_ERROR("42601"),
  UNKNOWN_TABLE("42P01"),
  UNKNOWN_COLUMN("42703"),
  UNKNOWN_FUNCTION("42883"),
  AMBIGUOUS_NAME("42702"),
  ALREADY_EXISTS("42P07"),
  TYPE_MISMATCH("42804"),
  /** The statement parses but makes no sense, such as a column that is missing from GROUP BY. */
  INVALID_QUERY("42000"),
  NOT_SUPPORTED("0A000"),
  INVALID_PARAMETER("07001"),
  INVALID_ARGUMENT("22023"),
  INVALID_CAST("22018"),
  INVALID_DATETIME("22007"),
  OUT_OF_RANGE("22003"),
  DIVISION_BY_ZERO("22012"),
  /** A sub-query that stands for one value gave several rows. */
  TOO_MANY_ROWS("21000"),
  CONSTRAINT_VIOLATION("23000"),
  MALFORMED_FILE("22P04"),
  FILE_NOT_FOUND("58P01"),
  IO_ERROR("58030"),
  PERMISSION_DENIED("42501"),
  AUTHENTICATION_FAILED("28000"),
  CONNECTION_FAILED("08006"),
  CANCELLED("57014"),
  TIMED_OUT("HYT00"),
  OUT_OF_MEMORY("53200"),
  LIMIT_EXCEEDED("54000"),
  /** A fault of Paceline, not of the statement or the data. */
  INTERNAL_ERROR("XX000");

  private final String sqlState;

  ErrorCode(String sqlState) {
    this.sqlState = sqlState;
  }

  public String sqlState() {
    return sqlState;
  }
}
