package dev.paceline.plan.internal.function.user;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.ColumnBuilder;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.AggregateFunction;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.rdd.internal.memory.HeapSize;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** A user's aggregate with its types. */
public record UserAggregation(Boxing boxing, UserAggregate body) implements AggregateFunction {
  public AggregateFormula of(List<Expression> arguments) {
    return AggregateFormula.of(
        AggregateCall.of(this, boxing.operands(arguments).toArray(Expression[]::new)));
  }

  @Override
  public String name() {
    return boxing.name();
  }

  @Override
  public DataType resultType() {
    return boxing.result();
  }

  @Override
  public List<DataType> stateTypes() {
    return List.of();
  }

  @Override
  public Accumulator newAccumulator() {
    return new States(boxing, body);
  }

  /** A state for a window, which takes the rows of a batch of this function's arguments. */
  public Running running(Batch arguments) {
    return new Running(boxing, body, arguments);
  }

  /** One of the user's objects, which follows a moving frame and gives a result for each row. */
  public static final class Running {
    private final Boxing boxing;
    private final UserAggregate body;
    private final Batch arguments;
    private final ColumnBuilder results;
    private UserAggregate.State state;

    private Running(Boxing boxing, UserAggregate body, Batch arguments) {
      this.boxing = boxing;
      this.body = body;
      this.arguments = arguments;
      results = ColumnBuilder.of(boxing.result(), arguments.rowCount());
      try {
        state = body.start();
      } catch (Exception failure) {
        throw boxing.failure(failure);
      }
    }

    public void clear() {
      state = guarded(body::start);
    }

    public void add(int row) {
      try {
        state.add(boxing.box(arguments, row));
      } catch (Exception failure) {
        throw boxing.failure(failure);
      }
    }

    /** Takes out the row that was added first. False if the user's object cannot. */
    public boolean remove(int row) {
      return guarded(() -> state.remove(boxing.box(arguments, row)));
    }

    public void appendResult() {
      try {
        boxing.append(results, state.result());
      } catch (Exception failure) {
        throw boxing.failure(failure);
      }
    }

    public Column results() {
      return results.build();
    }

    private <T> T guarded(Callable<T> step) {
      try {
        return step.call();
      } catch (Exception failure) {
        throw boxing.failure(failure);
      }
    }
  }

  /** One of the user's objects for each group. */
  public static final class States implements Accumulator {
    private final Boxing boxing;
    private final UserAggregate body;
    private final List<UserAggregate.State> states = new ArrayList<>();

    States(Boxing boxing, UserAggregate body) {
      this.boxing = boxing;
      this.body = body;
    }

    @Override
    public void ensureGroups(int count) {
      try {
        while (states.size() < count) {
          states.add(body.start());
        }
      } catch (Exception failure) {
        throw boxing.failure(failure);
      }
    }

    public void add(
        int group, long a, Text textA, long b, Text textB, long c, Text textC, long d, Text textD) {
      try {
        states.get(group).add(boxing.box(a, textA, b, textB, c, textC, d, textD));
      } catch (Exception failure) {
        throw boxing.failure(failure);
      }
    }

    @Override
    public long sizeInBytes() {
      return HeapSize.without(states, body);
    }

    @Override
    public Column result(int groupCount) {
      ColumnBuilder results = ColumnBuilder.of(boxing.result(), groupCount);
      try {
        for (UserAggregate.State state : states.subList(0, groupCount)) {
          boxing.append(results, state.result());
        }
      } catch (Exception failure) {
        throw boxing.failure(failure);
      }
      return results.build();
    }
  }
}
