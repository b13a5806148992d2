package dev.paceline.sql.internal.rel;

import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperandCountRange;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlOperandCountRanges;
import org.jspecify.annotations.Nullable;

/**
 * An operator that the front end has already chosen. Calcite neither looks it up nor knows what it
 * means, so it cannot fold or rewrite a call by rules other than ours.
 */
public abstract class ResolvedOperator extends SqlOperator {
  private final Object meaning;

  /** Two operators of one class are equal if their names and meanings are. */
  protected ResolvedOperator(String name, SqlKind kind, Object meaning) {
    super(name, kind, 100, true, null, null, null);
    this.meaning = meaning;
  }

  @Override
  public SqlSyntax getSyntax() {
    return SqlSyntax.FUNCTION;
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
    return other instanceof ResolvedOperator that
        && super.equals(that)
        && meaning.equals(that.meaning);
  }

  @Override
  public int hashCode() {
    return 31 * super.hashCode() + meaning.hashCode();
  }
}
