package dev.paceline.error;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A failure whose message is fit to show as it is: the cause, the place and what to try. */
public class QueryException extends RuntimeException {
  private final ErrorCode code;

  public QueryException(ErrorCode code, String message) {
    this(code, message, null);
  }

  public QueryException(ErrorCode code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  public ErrorCode code() {
    return code;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
