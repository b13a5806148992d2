package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import java.io.Serializable;
import java.util.List;

/**
 * A typed value computed from one row. Expressions are immutable and compare by structure.
 *
 * <p>There are no implicit coercions: each kind says what it needs of its operands' types. Only
 * {@link Case} and {@link Coalesce} promise to leave an operand unevaluated, and so to spare its
 * errors.
 */
public sealed interface Expression extends Serializable
    permits ColumnRef,
        Literal,
        Parameter,
        Arithmetic,
        NumericCast,
        Comparison,
        InList,
        Logical,
        Not,
        IsNull,
        Case,
        Coalesce,
        Try,
        Call {
  DataType type();

  /** False only if it is certain that the value is never null. */
  default boolean nullable() {
    return operands().stream().anyMatch(Expression::nullable);
  }

  List<Expression> operands();

  /** The same expression over other operands of the same types. */
  Expression withOperands(List<Expression> operands);
}
