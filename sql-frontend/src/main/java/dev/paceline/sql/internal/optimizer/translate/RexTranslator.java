package dev.paceline.sql.internal.optimizer.translate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Volatility;
import dev.paceline.sql.internal.rel.OuterBinding;
import dev.paceline.sql.internal.rel.OuterValue;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.rel.UnnestOperator;
import dev.paceline.sql.internal.validate.WindowOperator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;

/** Translates the expressions of one node. Sub-queries and windows become nodes below it. */
final class RexTranslator {

  /** Where the nodes go that an expression needs. */
  interface Host {
    /**
     * Puts a join on top of the plan that supplies the node's rows.
     *
     * @param reads the columns from outside the sub-query that the join needs
     */
    void attach(ImmutableBitSet reads, UnaryOperator<Rel> join);

    /** A value that is the same wherever a row reads it, even if it is random. */
    default Expression once(Expression value, Symbols symbols) {
      if (Volatility.isStable(value)) {
        return value;
      }
      ColumnRef column = symbols.add("operand", value.type());
      attach(ColumnSets.of(value), rows -> ComputeRel.of(rows, List.of(column), List.of(value)));
      return column;
    }

    default Expression window(WindowOperator window, List<Expression> operands) {
      throw new QueryException(
          ErrorCode.INVALID_QUERY,
          "A window function is only allowed in SELECT, QUALIFY and ORDER BY.");
    }

    default Expression unnest(UnnestOperator unnest, Expression list) {
      throw new QueryException(
          ErrorCode.INVALID_QUERY,
          "unnest is only allowed in SELECT and FROM. In a condition, write x = ANY (list).");
    }
  }

  private final RelTranslator rels;
  private final List<ColumnRef> fields;
  private final Host host;

  /** The one instance of each call such as random() that the query has in its text. */
  private final Map<ScalarOperator, Expression> draws = new HashMap<>();

  RexTranslator(RelTranslator rels, List<ColumnRef> fields, Host host) {
    this.rels = rels;
    this.fields = fields;
    this.host = host;
  }

  Expression value(RexNode node) {
    return Simplifier.simplify(drawnOnce(translate(node)));
  }

  List<Expression> conditions(RexNode node) {
    return Simplifier.conditions(Casts.cast(drawnOnce(translate(node)), DataType.BOOLEAN));
  }

  /** Says what the outer values of a sub-query or a lateral join stand for, and gives the rest. */
  RexNode bindOuterValues(RexCall call, OuterBinding binding) {
    for (int i = 0; i < binding.values().size(); i++) {
      rels.outerValues().put(binding.values().get(i), value(call.getOperands().get(i + 1)));
    }
    return call.getOperands().get(0);
  }

  private Expression translate(RexNode node) {
    if (node instanceof RexInputRef field) {
      return fields.get(field.getIndex());
    }
    if (node instanceof RexLiteral literal) {
      return literal(literal);
    }

    RexCall call = (RexCall) node;
    if (call.getOperator() instanceof OuterValue outer) {
      return requireNonNull(rels.outerValues().get(outer));
    }
    if (call.getOperator() instanceof OuterBinding binding) {
      return translate(bindOuterValues(call, binding));
    }
    List<Expression> operands = new ArrayList<>();
    for (RexNode operand : call.getOperands()) {
      operands.add(translate(operand));
    }
    if (call.getOperator() instanceof ScalarOperator operator) {
      // A parameter gets its value first, so all around it is typed as if that were written.
      Expression bound = operator.bind(operands);
      if (operands.isEmpty() && !Volatility.isStable(bound)) {
        return draws.computeIfAbsent(operator, first -> bound);
      }
      return bound instanceof Parameter parameter ? rels.valueOf(parameter) : bound;
    }
    operands.replaceAll(this::drawnOnce);
    if (call.getOperator() instanceof WindowOperator window) {
      return host.window(window, Lists.map(operands, Simplifier::simplify));
    }
    if (call.getOperator() instanceof UnnestOperator unnest) {
      return host.unnest(unnest, Simplifier.simplify(operands.get(0)));
    }
    if (call instanceof RexSubQuery subQuery) {
      return new SubQueries(rels.symbols(), rels.functions(), host)
          .valueOf(subQuery, operands, rels.translate(subQuery.rel));
    }
    return call.getKind() == SqlKind.IS_TRUE
        ? new Coalesce(List.of(Casts.cast(operands.get(0), DataType.BOOLEAN), Literal.FALSE))
        : rels.functions().bind(call.getOperator().getName(), operands);
  }

  /**
   * BETWEEN, CASE x WHEN and their like write an operand out several times, so a draw in it becomes
   * a column. The rest of the operand stays in place, behind any condition that guards it.
   */
  private Expression drawnOnce(Expression value) {
    if (draws.isEmpty()) {
      return value;
    }
    Set<Expression> unseen = Sets.newIdentityHashSet();
    unseen.addAll(draws.values());
    Set<Expression> seen = Sets.newIdentityHashSet();
    IdentityHashMap<Expression, Expression> columns = new IdentityHashMap<>();
    Expressions.visit(
        value,
        node -> {
          if (unseen.remove(node)) {
            seen.add(node);
          } else if (seen.remove(node)) {
            columns.put(node, host.once(node, rels.symbols()));
          }
        });
    return Expressions.rewrite(value, node -> columns.getOrDefault(node, node));
  }

  /** Calcite makes only truth values and numbers itself. Other constants come as operators. */
  static Literal literal(RexLiteral literal) {
    DataType type = RelTypes.dataType(literal.getType());
    Object value = literal.getValue();
    return new Literal(
        type,
        value instanceof BigDecimal number && type.isInteger()
            ? JavaValues.fromLong(type, number.longValueExact())
            : value);
  }
}
