package dev.paceline.server.internal.console;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.QueryException;
import dev.paceline.server.internal.notebook.NotebookStore;
import dev.paceline.server.internal.session.Failures;
import io.netty.handler.codec.http.HttpResponseStatus;

/** Why a request gets no answer, as a status and a message that is fit to show. */
final class Refusal extends RuntimeException {
  private final transient HttpResponseStatus status;

  Refusal(HttpResponseStatus status, String message) {
    super(message);
    this.status = status;
  }

  static Refusal notFound(String message) {
    return new Refusal(HttpResponseStatus.NOT_FOUND, message);
  }

  static Refusal of(Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    if (failure instanceof NotebookStore.ConflictException) {
      return new Refusal(HttpResponseStatus.CONFLICT, String.valueOf(failure.getMessage()));
    }
    QueryException error = Failures.explain(failure);
    HttpResponseStatus status =
        switch (error.code()) {
          case AUTHENTICATION_FAILED -> HttpResponseStatus.UNAUTHORIZED;
          case PERMISSION_DENIED -> HttpResponseStatus.FORBIDDEN;
          case CONNECTION_FAILED -> HttpResponseStatus.SERVICE_UNAVAILABLE;
          case IO_ERROR, OUT_OF_MEMORY, INTERNAL_ERROR -> HttpResponseStatus.INTERNAL_SERVER_ERROR;
          default -> HttpResponseStatus.BAD_REQUEST;
        };
    return new Refusal(status, error.getMessage());
  }

  HttpResponseStatus status() {
    return status;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
