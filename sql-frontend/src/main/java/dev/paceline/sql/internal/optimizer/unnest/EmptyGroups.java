package dev.paceline.sql.internal.optimizer.unnest;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.AggregateRel;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Formulas;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Simplifier;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import java.util.ArrayList;
import java.util.List;

/** Gives rows that find no group what an aggregate of no rows would: null, but zero for a count. */
public final class EmptyGroups {
  private EmptyGroups() {}

  /** Each outer row with the values of the group that meets the conditions. At most one may. */
  public static Rel lookUp(
      Rel outer, AggregateRel groups, List<Expression> conditions, Symbols symbols) {
    List<ColumnRef> results = new ArrayList<>(groups.defined());
    List<AggregateFormula> formulas = new ArrayList<>(groups.formulas());
    List<ColumnRef> repaired = new ArrayList<>();
    List<Expression> repairs = new ArrayList<>();
    for (int i = 0; i < groups.defined().size(); i++) {
      Expression ofNoRows = Formulas.valueOfNoRows(formulas.get(i));
      if (Simplifier.isNull(ofNoRows)) {
        continue;
      }
      ColumnRef found = symbols.copy(results.get(i));
      repaired.add(results.set(i, found));
      if (Formulas.mayBeNull(formulas.get(i))) {
        ColumnRef rows = symbols.add("rows", DataType.BIGINT);
        results.add(rows);
        formulas.add(AggregateFormula.of(Count.of()));
        repairs.add(Case.of(new IsNull(rows), ofNoRows, found));
      } else {
        repairs.add(new Coalesce(List.of(found, ofNoRows)));
      }
    }
    Rel right = new AggregateRel(groups.input(), groups.keys(), results, formulas);
    return ComputeRel.of(JoinRel.of(outer, right, JoinType.LEFT, conditions), repaired, repairs);
  }
}
