package dev.paceline.plan.internal.kernel;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.TextBuilder;
import dev.paceline.columnar.internal.TextColumn;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes some expressions for the rows of a source, in shorter vectors while their texts are
 * long. No length is known beforehand, so a vector that proves too large is started again.
 */
public final class Projection implements RowSource {
  private static final TextLimit PER_COLUMN = new TextLimit(1 << 20);

  private final RowSource input;
  private final UnaryOperator<Rows> projectors;
  private final int[] computedTexts;
  private final RowPicker picker = new RowPicker();
  private int rowsPerVector = Rows.MAX_COUNT;
  private @Nullable Rows rows;
  private int done;

  private Projection(RowSource input, List<Expression> expressions, int[] computedTexts) {
    this.input = input;
    this.computedTexts = computedTexts;
    projectors = Projector.ofAll(expressions, PER_COLUMN);
  }

  public static RowSource of(RowSource input, List<Expression> expressions) {
    for (Expression expression : expressions) {
      if (computesText(expression)) {
        IntStream all = IntStream.range(0, expressions.size());
        return new Projection(
            input, expressions, all.filter(i -> computesText(expressions.get(i))).toArray());
      }
    }
    return input.map(Projector.ofAll(expressions));
  }

  private static boolean computesText(Expression expression) {
    return expression.type().storage() == DataType.Storage.TEXT
        && !(expression instanceof ColumnRef || expression instanceof Literal);
  }

  @Override
  public @Nullable Rows next() {
    if (rows == null || done == rows.count()) {
      rows = input.next();
      done = 0;
    }
    while (rows != null) {
      int count = Math.min(rowsPerVector, rows.count() - done);
      try {
        Rows result = projectors.apply(picker.range(rows, done, count));
        done += count;
        if (count == rowsPerVector && count < Rows.MAX_COUNT && hasRoomToSpare(result)) {
          rowsPerVector = Math.min(Rows.MAX_COUNT, 2 * count);
        }
        return result;
      } catch (TextBuilder.Full full) {
        rowsPerVector = Math.max(1, full.rows() / 2);
      }
    }
    return null;
  }

  private boolean hasRoomToSpare(Rows result) {
    for (int column : computedTexts) {
      if (result.vector(column).column() instanceof TextColumn text
          && text.offsets()[text.length()] > PER_COLUMN.bytes() / 4) {
        return false;
      }
    }
    return true;
  }
}
