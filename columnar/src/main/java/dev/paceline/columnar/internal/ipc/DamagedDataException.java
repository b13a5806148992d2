package dev.paceline.columnar.internal.ipc;

import java.io.IOException;

/** Bytes that are not the Arrow data that they should be: cut short, altered or of another kind. */
public final class DamagedDataException extends IOException {
  DamagedDataException(String problem) {
    super("Cannot read the Arrow data: " + problem + ".");
  }

  /** For whatever following a wrong offset or length has thrown. */
  DamagedDataException(RuntimeException cause) {
    super("Cannot read the Arrow data: an offset, a length or a type in it is wrong.", cause);
  }
}
