package dev.paceline.plan.internal.codegen;

/**
 * A two-valued test in generated code, held as an int that is 0 or 1. Combining and counting such
 * ints needs no branch, which matters because a filter's outcome is often unpredictable. Constants
 * fold, so the null checks of a column without nulls vanish.
 */
public final class Condition {
  public static final Condition NEVER = new Condition(Term.of(0));
  public static final Condition ALWAYS = new Condition(Term.of(1));

  private final Term bit;

  private Condition(Term bit) {
    this.bit = bit;
  }

  /** From a whole number that is 0 or 1. */
  public static Condition ofBit(Term bit) {
    return new Condition(bit.cast(int.class));
  }

  /** From a Java boolean. */
  public static Condition of(Term test) {
    return new Condition(new Terms.Truth(test));
  }

  /** Whether a reference is null. */
  public static Condition isNull(Term reference) {
    return of(new Terms.IsNull(reference));
  }

  /** Whether a long is below zero. */
  public static Condition isNegative(Term value) {
    return ofBit(value.apply(">>>", Term.of(63)));
  }

  public Condition not() {
    if (this == NEVER || this == ALWAYS) {
      return this == NEVER ? ALWAYS : NEVER;
    }
    return new Condition(bit.apply("^", Term.of(1)));
  }

  /** Evaluates both sides. */
  public Condition and(Condition other) {
    if (this == ALWAYS || other == NEVER) {
      return other;
    }
    return this == NEVER || other == ALWAYS ? this : new Condition(bit.apply("&", other.bit));
  }

  /** Evaluates both sides. */
  public Condition or(Condition other) {
    if (this == NEVER || other == ALWAYS) {
      return other;
    }
    return this == ALWAYS || other == NEVER ? this : new Condition(bit.apply("|", other.bit));
  }

  public Term asBit() {
    return bit;
  }

  public Term asBoolean() {
    return bit instanceof Terms.Truth converted ? converted.operand() : new Terms.Truth(bit);
  }
}
