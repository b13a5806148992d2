package dev.paceline.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;

/** A Flight Recorder recording that samples often enough to see into short queries. */
public final class Profile {
  private static final Duration SAMPLING_PERIOD = Duration.ofMillis(1);

  private Profile() {}

  /**
   * Starts the recorder once and stops it. Its first start makes the JVM drop all compiled code, so
   * a later recording would otherwise show the JIT compiler's work being done again.
   */
  public static void prepare() {
    try (Recording recording = new Recording(settings())) {
      recording.start();
    }
  }

  /** Does the work under the recorder, and writes what it saw to the file. */
  public static <E extends Exception> void record(Path file, Timing.Work<E> work) throws E {
    try (Recording recording = new Recording(settings())) {
      recording.enable("jdk.ExecutionSample").withPeriod(SAMPLING_PERIOD);
      recording.start();
      work.run();
      recording.stop();
      dump(recording, file);
    }
  }

  private static Configuration settings() {
    try {
      return Configuration.getConfiguration("profile");
    } catch (IOException | ParseException e) {
      throw new RaceException("This JDK has no Flight Recorder settings named 'profile'.", e);
    }
  }

  private static void dump(Recording recording, Path file) {
    try {
      recording.dump(file);
    } catch (IOException e) {
      throw new RaceException("Cannot write the recording to " + file + ": " + e, e);
    }
  }
}
