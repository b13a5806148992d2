package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;

/**
 * A SQL value in generated code. Its term is a long, a double, a {@link Text} or an {@link Int128};
 * booleans are the longs 0 and 1. While the value is null the term still holds something harmless,
 * so steps that cannot fail run without looking.
 */
record SqlValue(Term term, Condition isNull) {
  static SqlValue of(Condition value, Condition isNull) {
    return new SqlValue(value.asBit().cast(long.class), isNull);
  }

  static Condition anyNull(List<SqlValue> values) {
    return values.stream().map(SqlValue::isNull).reduce(Condition.NEVER, Condition::or);
  }

  Condition isTrue() {
    return Condition.ofBit(term).and(isNull.not());
  }

  Condition isFalse() {
    return Condition.ofBit(term).not().and(isNull.not());
  }

  boolean isWide() {
    return term.type() == Int128.class;
  }

  /** The term as a Java type of the same storage, which must be able to hold the value. */
  Term as(Class<?> type) {
    if (type == Int128.class && !isWide()) {
      return Term.callStatic(Int128.class, Int128.class, "of", term);
    }
    if (type == boolean.class) {
      return Condition.ofBit(term).asBoolean();
    }
    Term converted = type == long.class && isWide() ? term.call(long.class, "low") : term;
    if (converted.type() != type) {
      throw new IllegalArgumentException("A " + term.type() + " cannot be passed as " + type);
    }
    return converted;
  }
}
