package dev.paceline.rdd.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The places where the engine reads and writes files of its own. No disk fails on demand, so tests
 * step in here to fail a call, or to damage a file just before it is read.
 */
public enum FaultPoint {
  READ_SCRATCH,
  WRITE_SCRATCH,
  READ_CACHE,
  WRITE_CACHE,
  READ_TABLE,
  WRITE_TABLE;

  /** Runs on the thread that is about to use the file. */
  @FunctionalInterface
  public interface Injector {
    void before(FaultPoint point, Path file) throws IOException;
  }

  private static volatile @Nullable Injector injector;

  /** Sets or, given null, clears what runs at every point in this JVM. */
  public static void inject(@Nullable Injector faults) {
    injector = faults;
  }

  public void reach(Path file) throws IOException {
    Injector faults = injector;
    if (faults != null) {
      faults.before(this, file);
    }
  }
}
