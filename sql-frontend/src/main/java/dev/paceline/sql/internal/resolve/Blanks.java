package dev.paceline.sql.internal.resolve;

import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.resolve.QueryConstants.Blank;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link Parameter} in place of each constant of a parsed query on which its algebra cannot
 * depend: those in the conditions of WHERE and ON. A condition is true or false whatever the types
 * inside it, and those are worked out again when the optimizer is given the values.
 *
 * <p>No other clause is entered. There a constant may be a position, part of a column's name or of
 * a grouping key, or decide the type of a result.
 */
final class Blanks {
  private final Context context;
  private final QueryConstants constants;
  private final List<Blank> blanks = new ArrayList<>();

  /** Equal values share a parameter, so that parts that were alike are still computed once. */
  private final Map<Literal, Parameter> parameters = new HashMap<>();

  private Blanks(Context context, QueryConstants constants) {
    this.context = context;
    this.constants = constants;
  }

  /** Changes the query. A parameter's index is that of its first blank in the result. */
  static List<Blank> cutFrom(SqlNode query, Context context, QueryConstants constants) {
    Blanks cutter = new Blanks(context, constants);
    cutter.table(query);
    return cutter.blanks;
  }

  /** A query, or an item of FROM. */
  private void table(@Nullable SqlNode node) {
    if (node instanceof SqlSelect select) {
      table(select.getFrom());
      inside(select.getWhere());
    } else if (node instanceof SqlJoin join) {
      table(join.getLeft());
      table(join.getRight());
      inside(join.getCondition());
    } else if (node instanceof SqlWith with) {
      with.withList.forEach(item -> table(((SqlWithItem) item).query));
      table(with.body);
    } else if (node instanceof SqlOrderBy ordered) {
      table(ordered.query);
    } else if (node instanceof SqlCall call && call.isA(SqlKind.SET_QUERY)) {
      Expressions.flattened(call, call.getKind()).forEach(this::table);
    } else if (node instanceof SqlCall call
        && (call.getKind() == SqlKind.AS || call.getKind() == SqlKind.LATERAL)) {
      table(call.operand(0));
    }
  }

  /** A condition, or a part of one. */
  private void inside(@Nullable SqlNode node) {
    if (node instanceof SqlNodeList list) {
      for (int i = 0; i < list.size(); i++) {
        list.set(i, cut(list.get(i)));
      }
    } else if (node instanceof SqlCall call) {
      switch (call.getKind()) {
        case AND, OR -> Expressions.flattened(call, call.getKind()).forEach(this::inside);
        case NOT,
            EXISTS,
            EQUALS,
            NOT_EQUALS,
            LESS_THAN,
            LESS_THAN_OR_EQUAL,
            GREATER_THAN,
            GREATER_THAN_OR_EQUAL,
            IS_DISTINCT_FROM,
            IS_NOT_DISTINCT_FROM,
            IS_NULL,
            IS_NOT_NULL,
            BETWEEN,
            LIKE,
            IN,
            NOT_IN,
            PLUS,
            MINUS,
            TIMES,
            DIVIDE ->
            cutOperands(call, call.operandCount());
        default -> {
          if (call.isA(SqlKind.QUERY)) {
            table(call);
          } else if (Marker.CAST.marks(call)
              && !Constants.text(call.operand(1)).startsWith("INTERVAL")) {
            cutOperands(call, 1);
          }
        }
      }
    }
  }

  private void cutOperands(SqlCall call, int count) {
    for (int i = 0; i < count; i++) {
      call.setOperand(i, cut(call.operand(i)));
    }
  }

  private SqlNode cut(SqlNode operand) {
    SqlNode written;
    Literal value;
    if (Marker.PARAMETER.marks(operand)) {
      written = ((SqlCall) operand).operand(0);
      value = constants.parameter(Integer.parseInt(Constants.text(written)));
    } else if (operand instanceof SqlLiteral literal) {
      written = literal;
      value = Constants.of(context, literal);
    } else {
      inside(operand);
      return operand;
    }
    Optional<Blank> blank =
        constants.blankFor(
            value,
            QueryParser.offsetOf(written),
            written.getParserPosition().getEndColumnNum() - 1);
    if (blank.isEmpty()) {
      return operand;
    }
    Parameter parameter =
        parameters.computeIfAbsent(value, first -> new Parameter(blanks.size(), value.type()));
    blanks.add(blank.get());
    return context.constant(parameter, operand);
  }
}
