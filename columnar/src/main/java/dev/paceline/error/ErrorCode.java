package dev.paceline.error;

/** Why a statement failed, with the SQLState that JDBC reports for it. */
public enum ErrorCode {
  /** The text is not a statement. */
  SYNTAX_ERROR("42601"),
  /** No table or view has the name. */
  UNKNOWN_TABLE("42P01"),
  /** No column in scope has the name. */
  UNKNOWN_COLUMN("42703"),
  /** No function has the name. */
  UNKNOWN_FUNCTION("42883"),
  /** A name fits more than one thing. */
  AMBIGUOUS_NAME("42702"),
  /** The name of something new is taken. */
  ALREADY_EXISTS("42P07"),
  /** A value's type does not suit its use. */
  TYPE_MISMATCH("42804"),
  /** The statement parses but makes no sense, such as a column that is missing from GROUP BY. */
  INVALID_QUERY("42000"),
  /** Valid SQL, or a valid file, that uses a feature which Paceline lacks. */
  NOT_SUPPORTED("0A000"),
  /** A parameter of the statement is missing or unusable. */
  INVALID_PARAMETER("07001"),
  /** A function, an option or a setting cannot take the value. */
  INVALID_ARGUMENT("22023"),
  /** A text cannot be read as the type that is wanted. */
  INVALID_CAST("22018"),
  /** A text or some parts make no date, time or interval. */
  INVALID_DATETIME("22007"),
  /** A result does not fit its type. */
  OUT_OF_RANGE("22003"),
  /** A divisor is zero, where infinity is not a possible result. */
  DIVISION_BY_ZERO("22012"),
  /** A sub-query that stands for one value gave several rows. */
  TOO_MANY_ROWS("21000"),
  /** A write would break a constraint of the table. */
  CONSTRAINT_VIOLATION("23000"),
  /** A file is not what its format or options say. */
  MALFORMED_FILE("22P04"),
  /** A path leads to no file. */
  FILE_NOT_FOUND("58P01"),
  /** A file cannot be read or written. */
  IO_ERROR("58030"),
  /** The user may not do this. */
  PERMISSION_DENIED("42501"),
  /** The user or the password is wrong. */
  AUTHENTICATION_FAILED("28000"),
  /** A server cannot be reached, or the connection is gone. */
  CONNECTION_FAILED("08006"),
  /** Someone cancelled the statement. */
  CANCELLED("57014"),
  /** The statement ran past its time limit. */
  TIMED_OUT("HYT00"),
  /** The statement needs more memory than it may have, even with spilling. */
  OUT_OF_MEMORY("53200"),
  /** One of the manual's limits was passed. */
  LIMIT_EXCEEDED("54000"),
  /** A fault of Paceline, not of the statement or the data. */
  INTERNAL_ERROR("XX000");

  private final String sqlState;

  ErrorCode(String sqlState) {
    this.sqlState = sqlState;
  }

  /** Returns the five characters of the SQLState. */
  public String sqlState() {
    return sqlState;
  }
}
