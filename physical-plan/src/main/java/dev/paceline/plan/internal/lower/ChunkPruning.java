package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.formats.internal.table.Chunk;
import dev.paceline.formats.internal.table.ValueRange;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.hash.StoredRange;
import dev.paceline.plan.internal.runtime.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Decides from a chunk's least and greatest values that none of its rows can pass a filter. */
final class ChunkPruning {
  private ChunkPruning() {}

  /** False only if the condition, which is over the given columns, is true for no row. */
  static boolean mayHold(Chunk chunk, List<Integer> columns, Expression condition) {
    if (condition instanceof Logical logical) {
      Predicate<Expression> mayHold = operand -> mayHold(chunk, columns, operand);
      return logical.operator() == Logical.Operator.AND
          ? logical.operands().stream().allMatch(mayHold)
          : logical.operands().stream().anyMatch(mayHold);
    }
    if (condition instanceof InList in) {
      return in.items().stream()
          .anyMatch(item -> mayHold(chunk, columns, in.operand(), Comparison.Operator.EQUAL, item));
    }
    if (condition instanceof Comparison comparison
        && comparison.right() instanceof Literal literal) {
      return mayHold(chunk, columns, comparison.left(), comparison.operator(), literal);
    }
    if (condition instanceof Comparison comparison
        && comparison.left() instanceof Literal literal) {
      return mayHold(chunk, columns, comparison.right(), comparison.operator().mirrored(), literal);
    }
    return true;
  }

  /** False only if a column, which has integral storage, has no value in the range. */
  static boolean mayHold(Chunk chunk, int column, DataType type, StoredRange wanted) {
    Optional<ValueRange> range = chunk.range(column);
    if (range.isEmpty()) {
      return true;
    }
    Int128 min = new Literal(type, range.get().min()).stored();
    Int128 max = new Literal(type, range.get().max()).stored();
    return !min.fitsLong() || !max.fitsLong() || wanted.overlaps(min.low(), max.low());
  }

  private static boolean mayHold(
      Chunk chunk,
      List<Integer> columns,
      Expression operand,
      Comparison.Operator operator,
      Literal literal) {
    // A floating column's range says nothing of whether it holds a NaN.
    if (!(Expressions.storedAs(operand) instanceof ColumnRef column)
        || column.type().isFloating()
        || literal.value() == null) {
      return true;
    }
    Optional<ValueRange> range = chunk.range(columns.get(column.index()));
    if (range.isEmpty()) {
      return true;
    }
    int min = compare(new Literal(column.type(), range.get().min()), literal);
    int max = compare(new Literal(column.type(), range.get().max()), literal);
    return switch (operator) {
      case EQUAL, NOT_DISTINCT -> min <= 0 && max >= 0;
      case NOT_EQUAL -> min != 0 || max != 0;
      case LESS -> min < 0;
      case LESS_OR_EQUAL -> min <= 0;
      case GREATER -> max > 0;
      case GREATER_OR_EQUAL -> max >= 0;
    };
  }

  private static int compare(Literal left, Literal right) {
    return left.value() instanceof String first && right.value() instanceof String second
        ? Text.of(first).compare(Text.of(second))
        : left.stored().compareTo(right.stored());
  }
}
