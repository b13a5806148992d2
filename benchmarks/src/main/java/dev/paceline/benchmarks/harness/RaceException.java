package dev.paceline.benchmarks.harness;

/** A race cannot go on, for a reason that its message tells the user in full. */
public final class RaceException extends RuntimeException {
  public RaceException(String message) {
    super(message);
  }

  public RaceException(String message, Throwable cause) {
    super(message, cause);
  }
}
