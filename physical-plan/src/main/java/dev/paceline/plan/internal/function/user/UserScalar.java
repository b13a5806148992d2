package dev.paceline.plan.internal.function.user;

import dev.paceline.columnar.internal.JavaValues;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A user's function. Several tasks may call it at once. */
@FunctionalInterface
public interface UserScalar extends Serializable {
  /** Takes and gives the objects of {@link JavaValues}. It is not called if an argument is null. */
  @Nullable Object apply(Object[] arguments) throws Exception;
}
