package dev.paceline.formats.internal.source;

import java.io.Serializable;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Hears how many stored bytes each read took. A copy in another process hears nothing. */
public final class ReadProgress implements Serializable {
  public static final ReadProgress NONE = new ReadProgress(bytes -> {});

  private final transient @Nullable LongConsumer listener;

  public ReadProgress(LongConsumer listener) {
    this.listener = listener;
  }

  void add(long bytes) {
    if (listener != null) {
      listener.accept(bytes);
    }
  }
}
