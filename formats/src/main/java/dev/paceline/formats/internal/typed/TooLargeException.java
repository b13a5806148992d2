package dev.paceline.formats.internal.typed;

import java.io.IOException;

/** A file that may well be sound passes one of the limits that bound the memory for reading it. */
public final class TooLargeException extends IOException {
  public TooLargeException(String message) {
    super(message);
  }
}
