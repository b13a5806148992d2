package dev.paceline.benchmarks.harness;

/** The conditions that a figure was measured under. */
public final class Machine {
  private Machine() {}

  public static int cores() {
    return Runtime.getRuntime().availableProcessors();
  }

  public static String describe() {
    return "%d cores, %s %s, JDK %s, %d MB heap"
        .formatted(
            cores(),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            System.getProperty("java.version"),
            Runtime.getRuntime().maxMemory() >> 20);
  }
}
