package dev.paceline.error;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A failure whose message is fit to show as it is: the cause, the place and what to try. */
public class QueryException extends RuntimeException {
  private final ErrorCode code;

  /** Makes a failure that has no other exception behind it. */
  public QueryException(ErrorCode code, String message) {
    this(code, message, null);
  }

  /** Makes a failure whose message does not depend on its cause being shown. */
  public QueryException(ErrorCode code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** Returns the kind of failure, which unlike the message is fit for a program to test. */
  public ErrorCode code() {
    return code;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
