package dev.paceline.plan.internal.kernel;

import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.codegen.ClassBuilder;
import dev.paceline.plan.internal.codegen.Condition;
import dev.paceline.plan.internal.codegen.MethodBuilder;
import dev.paceline.plan.internal.codegen.Term;
import dev.paceline.plan.internal.expr.Arithmetic;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.InList;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.expr.NumericCast;
import dev.paceline.plan.internal.expr.Try;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes the code that evaluates expressions for one row of one method. It reads like an
 * interpreter, but its values are variables of the generated code.
 *
 * <p>HotSpot never compiles a method of more than 8,000 bytes. So once a method has had its share
 * of nodes, further sub-expressions go to methods of their own, and long lists are first regrouped
 * into nested short ones.
 */
final class ExpressionWriter {
  private static final int NODES_PER_METHOD = 48;
  private static final int MAX_LIST = 8;

  private final Site site;
  private final MethodBuilder code;
  private int nodes;

  ExpressionWriter(Site site) {
    this.site = site;
    code = site.code();
  }

  Term position() {
    return site.position();
  }

  Site site() {
    return site;
  }

  /** Evaluates an expression, unless its value is already in scope. */
  SqlValue write(Expression expression) {
    if (expression instanceof Literal literal) {
      return Leaves.literal(site, literal);
    }
    SqlValue value = code.recall(expression, SqlValue.class);
    if (value == null) {
      boolean full = nodes >= NODES_PER_METHOD && !expression.operands().isEmpty();
      value = full ? writeInOwnMethod(expression) : writeHere(expression);
      if (Expressions.isDeterministic(expression)) {
        code.remember(expression, value);
      }
    }
    return value;
  }

  List<SqlValue> write(List<Expression> expressions) {
    List<SqlValue> values = new ArrayList<>();
    for (Expression expression : expressions) {
      values.add(write(expression));
    }
    return values;
  }

  private SqlValue writeHere(Expression expression) {
    nodes += expression instanceof InList ? MAX_LIST : 1;
    if (expression instanceof ColumnRef column) {
      return Leaves.column(site, column);
    } else if (expression instanceof Literal literal) {
      return Leaves.literal(site, literal);
    } else if (expression instanceof Arithmetic arithmetic) {
      return Arithmetics.arithmetic(
          site, arithmetic, write(arithmetic.left()), write(arithmetic.right()));
    } else if (expression instanceof NumericCast cast) {
      return Arithmetics.cast(site, cast, write(cast.operand()));
    } else if (expression instanceof Comparison comparison) {
      return Comparisons.comparison(
          site, comparison, write(comparison.left()), write(comparison.right()));
    } else if (expression instanceof InList list) {
      return Comparisons.inList(site, list, write(list.operand()));
    } else if (expression instanceof Call call) {
      return Calls.call(site, call, write(call.operands()));
    } else if (expression instanceof IsNull test) {
      return SqlValue.of(write(test.operand()).isNull(), Condition.NEVER);
    } else if (expression instanceof Not not) {
      SqlValue operand = write(not.operand());
      return SqlValue.of(code.declare(operand.isFalse()), operand.isNull());
    } else if (expression instanceof Logical logical) {
      return logical(logical);
    }
    Outcome outcome = new Outcome(site, expression);
    if (expression instanceof Case choice) {
      branches(choice, 0, outcome);
    } else if (expression instanceof Coalesce coalesce) {
      alternatives(coalesce.operands(), 0, outcome);
    } else if (expression instanceof Try attempt) {
      write(attempt.operand().operands());
      code.tryCatch(
          () -> outcome.set(writeHere(attempt.operand())), QueryException.class, outcome::setNull);
    } else {
      throw new IllegalArgumentException(expression + " has not been given a value");
    }
    return outcome.get();
  }

  private SqlValue writeInOwnMethod(Expression expression) {
    ClassBuilder source = site.kernel().source();
    MethodBuilder part = source.helper();
    Site inside =
        new Site(
            site.kernel(),
            part,
            part.parameter(Rows.class, "rows"),
            part.parameter(int.class, "i"));
    SqlValue value = new ExpressionWriter(inside).writeHere(expression);
    Term result = source.field(value.term().type());
    part.assign(result, value.term());
    code.execute(part, site.rows(), site.position());
    if (value.isNull() == Condition.NEVER) {
      return new SqlValue(code.declare(result), Condition.NEVER);
    }
    Term nullBit = source.field(int.class);
    part.assign(nullBit, value.isNull().asBit());
    return new SqlValue(code.declare(result), code.declare(Condition.ofBit(nullBit)));
  }

  /**
   * Cheap operands are all evaluated, which spares a branch; the others only while it is undecided.
   */
  private SqlValue logical(Logical logical) {
    boolean and = logical.operator() == Logical.Operator.AND;
    Condition decided = Condition.NEVER;
    Condition sawNull = Condition.NEVER;
    for (Expression operand : regrouped(logical)) {
      SqlValue value;
      if (Costs.isCheap(operand)) {
        value = write(operand);
      } else {
        Outcome outcome = new Outcome(site, operand);
        code.ifThen(decided.not(), () -> outcome.set(write(operand)));
        value = outcome.get();
      }
      decided = code.declare(decided.or(and ? value.isFalse() : value.isTrue()));
      sawNull = code.declare(sawNull.or(value.isNull()));
    }
    return SqlValue.of(and ? decided.not() : decided, code.declare(sawNull.and(decided.not())));
  }

  private static List<Expression> regrouped(Logical logical) {
    List<Expression> operands = logical.operands();
    if (operands.size() <= MAX_LIST) {
      return operands;
    }
    int size = (operands.size() + MAX_LIST - 1) / MAX_LIST;
    List<Expression> groups = new ArrayList<>();
    for (int from = 0; from < operands.size(); from += size) {
      groups.add(
          logical.withOperands(operands.subList(from, Math.min(operands.size(), from + size))));
    }
    return groups;
  }

  private void branches(Case choice, int from, Outcome outcome) {
    List<Case.Branch> branches = choice.branches();
    if (from == branches.size()) {
      outcome.set(write(choice.otherwise()));
    } else if (from == MAX_LIST) {
      outcome.set(write(new Case(branches.subList(from, branches.size()), choice.otherwise())));
    } else {
      code.ifThenElse(
          write(branches.get(from).condition()).isTrue(),
          () -> outcome.set(write(branches.get(from).result())),
          () -> branches(choice, from + 1, outcome));
    }
  }

  private void alternatives(List<Expression> operands, int from, Outcome outcome) {
    if (from == operands.size() - 1) {
      outcome.set(write(operands.get(from)));
    } else if (from == MAX_LIST) {
      outcome.set(write(new Coalesce(operands.subList(from, operands.size()))));
    } else {
      SqlValue value = write(operands.get(from));
      code.ifThenElse(
          value.isNull(),
          () -> alternatives(operands, from + 1, outcome),
          () -> outcome.set(new SqlValue(value.term(), Condition.NEVER)));
    }
  }
}
