package dev.paceline.sql.internal.rel;

import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.function.FunctionRegistry;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;

/** A function, operator, cast or constant, as the way to make its expression from its operands. */
public final class ScalarOperator extends ResolvedOperator {
  private final Function<List<Expression>, Expression> binder;

  /** The meaning is whatever the binder depends on besides the name. */
  public ScalarOperator(
      String name, Object meaning, Function<List<Expression>, Expression> binder) {
    super(name, SqlKind.OTHER_FUNCTION, meaning);
    this.binder = binder;
  }

  public static ScalarOperator of(FunctionRegistry functions, String name) {
    return new ScalarOperator(name, functions, operands -> functions.bind(name, operands));
  }

  /** The same, but equal to no other operator. */
  public static ScalarOperator unique(FunctionRegistry functions, String name) {
    return new ScalarOperator(name, new Object(), operands -> functions.bind(name, operands));
  }

  /** A literal, or a parameter that has no value yet. */
  public static ScalarOperator constant(Expression value) {
    return new ScalarOperator("constant", value, none -> value);
  }

  /** Checks and coerces the operands, and throws {@link QueryException} if they do not fit. */
  public Expression bind(List<Expression> operands) {
    return binder.apply(operands);
  }

  /** Whether its call without operands gives another value each time, as random() does. */
  public boolean draws() {
    return bind(List.of()) instanceof Call call && !call.deterministic();
  }

  /** A call of an operator that has no operands. */
  public RexNode toRex(RexBuilder builder) {
    return builder.makeCall(RelTypes.of(bind(List.of()).type()), this, List.of());
  }
}
