package dev.paceline.plan.internal.runtime;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** The prepared form of a function's text argument, made again only when the text changes. */
public final class PreparedText {
  private final Method factory;
  private Text text = new Text();
  private @Nullable Object prepared;

  /** For a class that has a {@code public static of(Text)}. */
  public PreparedText(Class<?> form) {
    try {
      factory = form.getMethod("of", Text.class);
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(form + " cannot be prepared from text", e);
    }
  }

  public Object of(Text argument) {
    if (prepared == null || !text.sameAs(argument)) {
      Text kept = argument.copy();
      prepared = prepare(kept);
      text = kept;
    }
    return prepared;
  }

  private Object prepare(Text argument) {
    try {
      return factory.invoke(null, argument);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      throw new IllegalStateException("Cannot call " + factory, e);
    }
  }
}
