package dev.paceline.sql.internal.optimizer.unnest;

import com.google.common.math.LongMath;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.LimitRel;
import dev.paceline.sql.internal.optimizer.algebra.Ordering;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.SortRel;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.WindowRel;
import java.util.ArrayList;
import java.util.List;

/** A limit that holds for each group of rows on its own, as a correlated sub-query's does. */
final class LimitedGroups {
  private LimitedGroups() {}

  /** The rows that a limit takes from, without their sort. */
  static Rel unsorted(LimitRel limit) {
    return limit.input() instanceof SortRel sort ? sort.input() : limit.input();
  }

  /** Applies a limit and its sort to each group of other rows that have the same columns. */
  static Rel apply(LimitRel limit, Rel rows, List<ColumnRef> keys, Symbols symbols) {
    List<Ordering> order = SortRel.behind(limit.input()).map(SortRel::order).orElse(List.of());
    WindowRel numbered = WindowRel.numbering(rows, keys, order, symbols);
    ColumnRef number = numbered.defined().get(0);
    List<Expression> conditions = new ArrayList<>();
    if (limit.offset() > 0) {
      conditions.add(
          new Comparison(Comparison.Operator.GREATER, number, Literal.of(limit.offset())));
    }
    long last = LongMath.saturatedAdd(limit.offset(), limit.maxRows().orElse(Long.MAX_VALUE));
    conditions.add(new Comparison(Comparison.Operator.LESS_OR_EQUAL, number, Literal.of(last)));
    return FilterRel.of(numbered, conditions);
  }
}
