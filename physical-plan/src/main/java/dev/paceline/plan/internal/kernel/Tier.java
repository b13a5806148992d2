package dev.paceline.plan.internal.kernel;

/** When kernels are compiled. All tiers run the same tree of code, and give the same answers. */
public enum Tier {
  /** Once their shape has met enough rows to pay for it. */
  ADAPTIVE,
  /** Never. */
  INTERPRETED,
  /** Before their first row. */
  COMPILED;

  private static volatile Tier current = ADAPTIVE;

  static Tier current() {
    return current;
  }

  /** For tests: every new kernel of this JVM takes this tier until the result is closed. */
  public Forced force() {
    current = this;
    return () -> current = ADAPTIVE;
  }

  /** The span in which a tier is forced. */
  public interface Forced extends AutoCloseable {
    @Override
    void close();
  }
}
