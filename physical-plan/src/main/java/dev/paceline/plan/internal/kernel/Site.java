package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.MethodBuilder;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.runtime.Text;
import java.util.function.Supplier;

/** A place in a kernel where one row is at hand. */
record Site(KernelBuilder<?> kernel, MethodBuilder code, Term rows, Term position) {
  Widths widths() {
    return kernel.widths();
  }

  Term number(long value) {
    return code.invariant(kernel.number(value));
  }

  Term object(Class<?> type, Object value) {
    return code.invariant(kernel.object(type, value));
  }

  /** Something harmless for a variable to hold while its value is null. */
  Term placeholder(Class<?> type) {
    if (type.isPrimitive()) {
      return Term.of(0).cast(type);
    }
    return object(type, type == Text.class ? new Text() : Int128.ZERO);
  }

  /** Runs a step that can fail, or is costly, only if no operand is null. */
  SqlValue unlessNull(Condition isNull, Class<?> type, Supplier<Term> step) {
    if (isNull == Condition.NEVER) {
      return new SqlValue(code.declare(step.get()), isNull);
    }
    Term result = code.declare(placeholder(type));
    code.ifThen(isNull.not(), () -> code.assign(result, step.get()));
    return new SqlValue(result, isNull);
  }
}
