package dev.paceline.sql.internal.rel;

import dev.paceline.columnar.internal.DataType;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperandCountRange;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandCountRanges;
import org.apache.calcite.util.Optionality;
import org.jspecify.annotations.Nullable;

/** An aggregate function, by its name in the registry, or else GROUPING. */
public final class AggregateOperator extends SqlAggFunction {
  public static final String GROUPING = "grouping";

  private final DataType type;

  public AggregateOperator(String name) {
    this(name, DataType.NULL);
  }

  /** For a call whose type is known: Calcite cannot work it out again without the literals. */
  public AggregateOperator(String name, DataType type) {
    super(
        name,
        null,
        name.equals(GROUPING) ? SqlKind.GROUPING : SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(RelTypes.of(type)),
        null,
        null,
        SqlFunctionCategory.SYSTEM,
        false,
        false,
        Optionality.OPTIONAL);

    this.type = type;
  }

  @Override
  public SqlOperandCountRange getOperandCountRange() {
    return SqlOperandCountRanges.any();
  }

  @Override
  public SqlCall createCall(
      @Nullable SqlLiteral quantifier, SqlParserPos position, @Nullable SqlNode... operands) {
    return new ResolvedCall(this, quantifier, position, operands);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AggregateOperator that && super.equals(that) && type.equals(that.type);
  }

  @Override
  public int hashCode() {
    return 31 * super.hashCode() + type.hashCode();
  }
}
