package dev.paceline.sql.internal.validate;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ResolvedCall;
import dev.paceline.sql.internal.syntax.SqlText;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.runtime.Resources;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.AggregatingSelectScope;
import org.apache.calcite.sql.validate.SelectScope;
import org.apache.calcite.sql.validate.SqlValidatorCatalogReader;
import org.apache.calcite.sql.validate.SqlValidatorException;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/** Calcite's validator, with our types and our errors, and with no coercions of its own. */
final class BlockValidator extends SqlValidatorImpl {
  private static final Config CONFIG =
      Config.DEFAULT.withTypeCoercionEnabled(false).withCallRewrite(false);

  private final SqlText source;
  private final Terms terms;
  private final List<String> columnNames;

  BlockValidator(
      SqlValidatorCatalogReader catalog, SqlText source, Terms terms, List<String> columnNames) {
    super(SqlOperatorTables.of(), catalog, RelTypes.FACTORY, CONFIG);
    this.source = source;
    this.terms = terms;
    this.columnNames = columnNames;
  }

  @Override
  public RelDataType deriveType(SqlValidatorScope scope, SqlNode node) {
    return node instanceof ResolvedCall
        ? RelTypes.of(terms.typeOf(node))
        : super.deriveType(scope, node);
  }

  @Override
  public void validateCall(SqlCall call, SqlValidatorScope scope) {
    if (call.getKind() == SqlKind.GROUPING && scope instanceof AggregatingSelectScope grouped) {
      for (SqlNode operand : call.getOperandList()) {
        if (!grouped.resolved.get().isGroupingExpr(operand)) {
          throw invalid("The arguments of GROUPING must be in GROUP BY.", operand);
        }
      }
    }
    super.validateCall(call, scope);
  }

  /** Every name has been found already, so the only fault that a column can have is this one. */
  @Override
  public CalciteContextException newValidationError(
      SqlNode node, Resources.ExInst<SqlValidatorException> fault) {
    if (node instanceof SqlIdentifier column) {
      throw invalid(
          "The column \"%s\" must be in GROUP BY or inside an aggregate function, such as any_value()."
              .formatted(columnNames.get(Terms.numberOf(column))),
          node);
    }
    throw invalid(fault.str() + ".", node);
  }

  @Override
  public SqlNode expand(SqlNode expression, SqlValidatorScope scope) {
    return expression;
  }

  @Override
  public SqlNode expandSelectExpr(
      SqlNode expression, SelectScope scope, SqlSelect select, Map<String, SqlNode> expansions) {
    return expression;
  }

  @Override
  public @Nullable SqlCall makeNullaryCall(SqlIdentifier name) {
    return null;
  }

  @Override
  protected void inferUnknownTypes(RelDataType inferred, SqlValidatorScope scope, SqlNode node) {}

  private QueryException invalid(String message, SqlNode node) {
    return source.error(ErrorCode.INVALID_QUERY, message, QueryParser.offsetOf(node));
  }
}
