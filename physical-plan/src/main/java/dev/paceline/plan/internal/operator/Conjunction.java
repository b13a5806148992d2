package dev.paceline.plan.internal.operator;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.kernel.Costs;
import dev.paceline.plan.internal.kernel.Tester;
import dev.paceline.plan.internal.vector.Buffers;
import dev.paceline.plan.internal.vector.RowPicker;
import dev.paceline.plan.internal.vector.RowSelector;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps the rows that pass several tests. Each test sees only the rows that passed those before it,
 * and the tests are reordered by what they are seen to reject.
 */
public final class Conjunction {
  private static final int FIRST_REVIEW = 2;
  private static final int VECTORS_PER_REVIEW = 32;

  /** A hint that passes more than this share of rows costs more than it saves. */
  private static final double MAX_USEFUL_PASS_RATE = 0.7;

  private static final int REVIEWS_ASLEEP = 8;
  private static final double TEXT_COST = 3;
  private static final double HINT_COST = 2;

  private final List<Test> tests = new ArrayList<>();

  /** The tests from here on can fail, so they stay last and as written: others may guard them. */
  private final int movable;

  private int untilReview = FIRST_REVIEW;

  /**
   * A filter by the condition, and by hints: tests that only spare later work and may be skipped.
   */
  public Conjunction(Expression condition, List<RowSelector> hints) {
    // Tests of the same columns, such as the two ends of a range, share a loop.
    Map<BitSet, List<Expression>> byColumns = new LinkedHashMap<>();
    List<Expression> fallible = new ArrayList<>();
    for (Expression conjunct : Expressions.conjuncts(condition)) {
      if (Costs.cannotFail(conjunct)) {
        byColumns
            .computeIfAbsent(Expressions.columns(conjunct), columns -> new ArrayList<>())
            .add(conjunct);
      } else {
        fallible.add(conjunct);
      }
    }
    for (List<Expression> conjuncts : byColumns.values()) {
      Expression test = Logical.and(conjuncts);
      tests.add(new Test(new Tester(test), Costs.readsText(test) ? TEXT_COST : 1, false));
    }
    hints.forEach(hint -> tests.add(new Test(hint, HINT_COST, true)));
    movable = tests.size();
    fallible.forEach(conjunct -> tests.add(new Test(new Tester(conjunct), 1, false)));
  }

  /** The rows that pass, good until the next call. */
  public Rows filter(Rows input) {
    Rows rows = input;
    for (int i = 0; i < tests.size() && rows.count() > 0; i++) {
      rows = tests.get(i).apply(rows);
    }
    if (--untilReview == 0) {
      untilReview = VECTORS_PER_REVIEW;
      tests.forEach(Test::review);
      tests.subList(0, movable).sort(Comparator.comparingDouble(test -> test.costPerRejection));
    }
    return rows;
  }

  private static final class Test {
    private final RowSelector selector;
    private final double cost;
    private final boolean optional;
    private final RowPicker picker = new RowPicker();
    private final int[] positions = Buffers.ints();
    private int seen;
    private int passed;
    private int asleep;
    private double costPerRejection = Double.MAX_VALUE;

    Test(RowSelector selector, double cost, boolean optional) {
      this.selector = selector;
      this.cost = cost;
      this.optional = optional;
    }

    Rows apply(Rows rows) {
      if (asleep > 0) {
        return rows;
      }
      int count = selector.select(rows, positions);
      seen += rows.count();
      passed += count;
      return picker.keep(rows, positions, count);
    }

    void review() {
      if (asleep > 0) {
        asleep--;
      } else if (seen > 0) {
        double passRate = (double) passed / seen;
        costPerRejection = cost / (1.001 - passRate);
        asleep = optional && passRate > MAX_USEFUL_PASS_RATE ? REVIEWS_ASLEEP : 0;
      }
      seen = 0;
      passed = 0;
    }
  }
}
