package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import java.util.List;

/** A column of the input row. */
public record ColumnRef(int index, DataType type, boolean nullable) implements Expression {
  public static ColumnRef of(Schema schema, int index) {
    return new ColumnRef(index, schema.type(index), schema.field(index).nullable());
  }

  public ColumnRef at(int otherIndex) {
    return new ColumnRef(otherIndex, type, nullable);
  }

  @Override
  public List<Expression> operands() {
    return List.of();
  }

  @Override
  public Expression withOperands(List<Expression> operands) {
    return this;
  }
}
