package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.TextBuilder;

/** About how much text one call of a kernel may make before it throws {@link TextBuilder.Full}. */
public record TextLimit(long bytes) {
  static final TextLimit NONE = new TextLimit(Long.MAX_VALUE);

  /** For generated code. */
  public TextBuilder newBuilder(int rows) {
    return TextBuilder.bounded(rows, bytes);
  }
}
