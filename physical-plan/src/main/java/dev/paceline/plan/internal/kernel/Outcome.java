package dev.paceline.plan.internal.kernel;

import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.MethodBuilder;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.Expression;

/** The variables for a value that one of several branches sets. */
final class Outcome {
  private final MethodBuilder code;
  private final Term value;
  private final Term nullBit;
  private boolean mayBeNull;

  Outcome(Site site, Expression expression) {
    code = site.code();
    value = code.declare(site.placeholder(site.widths().javaType(expression)));
    nullBit = code.declare(Term.of(0));
  }

  void set(SqlValue result) {
    code.assign(value, result.as(value.type()));
    if (result.isNull() != Condition.NEVER) {
      code.assign(nullBit, result.isNull().asBit());
      mayBeNull = true;
    }
  }

  void setNull() {
    code.assign(nullBit, Term.of(1));
    mayBeNull = true;
  }

  /** The value, once all branches have been written. */
  SqlValue get() {
    return new SqlValue(value, mayBeNull ? Condition.ofBit(nullBit) : Condition.NEVER);
  }
}
