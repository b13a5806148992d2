package dev.paceline.rdd.internal.io;

import org.jspecify.annotations.Nullable;

/** The one unchecked cast, for elements that were stored as plain objects. */
public final class Elements {
  private Elements() {}

  /** Restores the static type of an element, which is null only if the user's own was. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
  public static <T> T cast(@Nullable Object element) {
    return (T) element;
  }
}
