package dev.paceline.plan.internal.function.support;

import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Defines one form of a SQL function by a public static method. All forms of a name are in one
 * class.
 *
 * <p>A method that returns an {@link Expression}, an {@link AggregateFormula} or a window function
 * is a macro, which runs when the call is bound. It takes an Expression for each parameter, or a
 * List of those that remain, after an optional String for the function's name. Any other method
 * runs for each row, as {@link Call} describes.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@Repeatable(SqlFunction.Several.class)
public @interface SqlFunction {
  /**
   * The signature, such as {@code round(x DOUBLE, places BIGINT = 0) -> DOUBLE}. Aliases follow the
   * name after spaces, and a last parameter that ends in {@code ...} repeats. Arguments are cast to
   * the parameters' types. ANY, NUMBER, WHOLE, DECIMAL, LIST and INTERVAL stand for families of
   * types.
   */
  String value();

  /** The entry in the function reference. */
  String doc();

  boolean deterministic() default true;

  /** Holds the annotations of a method that serves several forms. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.METHOD)
  @interface Several {
    SqlFunction[] value();
  }
}
