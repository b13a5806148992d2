package dev.paceline.sql.internal.optimizer.join;

import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Neighbouring joins taken apart into inputs and conditions, to be put together in any order.
 *
 * <p>The right input of a left, semi, anti or mark join is an <em>attached</em> input: it keeps its
 * own join, which may come at any point after the inputs that its conditions read.
 */
public final class JoinRegion {
  /** Sets of inputs are the bits of a long. Inputs beyond these form regions of their own. */
  private static final int MAX_INPUTS = Long.SIZE;

  /** One input, with its own join if it is attached. */
  public record Input(Rel rel, Optional<JoinRel> attachment) {

    /** The columns that it adds to the region's output. */
    public ImmutableBitSet columns() {
      return attachment
          .filter(join -> !join.type().pairsRows())
          .map(join -> ColumnSets.of(join.defined()))
          .orElseGet(rel::columns);
    }
  }

  private final List<Input> inputs = new ArrayList<>();
  private final List<Expression> conditions = new ArrayList<>();

  /** Computations from between the joins that no condition needs, innermost first. */
  private final Deque<ComputeRel> postponed = new ArrayDeque<>();

  private ImmutableBitSet read = ImmutableBitSet.of();
  private int inputCount = 1;

  private JoinRegion() {}

  /** Whether a plan is a join, or a filter of one. */
  public static boolean startsAt(Rel rel) {
    return rel instanceof JoinRel
        || (rel instanceof FilterRel filter && Rels.isStable(rel) && isMovable(filter.input()));
  }

  public static JoinRegion of(Rel rel) {
    JoinRegion region = new JoinRegion();
    if (rel instanceof JoinRel join && !isMovable(join)) {
      region.inputs.add(new Input(join.left(), Optional.empty()));
      region.inputs.add(new Input(join.right(), Optional.of(join)));
    } else {
      region.add(rel);
    }
    return region;
  }

  /** Whether a plan is, below any filters and computations, a join that may change places. */
  public static boolean isMovable(Rel rel) {
    if (rel instanceof JoinRel join) {
      return join.type() != JoinType.FULL && Rels.isStable(join);
    }
    return (rel instanceof FilterRel || rel instanceof ComputeRel)
        && isMovable(rel.inputs().get(0))
        && Rels.isStable(rel);
  }

  private void add(Rel rel) {
    if (inputCount == MAX_INPUTS
        || !isMovable(rel)
        || (rel instanceof ComputeRel && read.intersects(ColumnSets.of(rel.defined())))) {
      inputs.add(new Input(rel, Optional.empty()));
    } else if (rel instanceof ComputeRel compute) {
      postponed.push(compute);
      add(compute.input());
    } else if (rel instanceof JoinRel join) {
      inputCount++;
      read = read.union(ColumnSets.of(join.expressions()));
      add(join.left());
      if (join.type() == JoinType.INNER) {
        add(join.right());
        conditions.addAll(join.conditions());
      } else {
        inputs.add(new Input(join.right(), Optional.of(join)));
      }
    } else {
      read = read.union(ColumnSets.of(rel.expressions()));
      add(rel.inputs().get(0));
      conditions.addAll(rel.expressions());
    }
  }

  /** The first is never an attached one. */
  public List<Input> inputs() {
    return inputs;
  }

  public List<Expression> conditions() {
    return conditions;
  }

  /** The positions of the inputs that supply any of the columns. */
  public ImmutableBitSet inputsOf(ImmutableBitSet columns) {
    return ImmutableBitSet.of(
        Lists.filter(
            ImmutableBitSet.range(inputs.size()).toList(),
            i -> inputs.get(i).columns().intersects(columns)));
  }

  /** The same value in terms of the inputs' columns. */
  public Expression inline(Expression expression) {
    Expression inlined = expression;
    for (Iterator<ComputeRel> computes = postponed.descendingIterator(); computes.hasNext(); ) {
      inlined = computes.next().inline(inlined);
    }
    return inlined;
  }

  public boolean canInline(List<Expression> expressions) {
    List<Expression> inlined = expressions;
    for (Iterator<ComputeRel> computes = postponed.descendingIterator(); computes.hasNext(); ) {
      ComputeRel compute = computes.next();
      if (!inlined.stream().allMatch(compute::canInline)) {
        return false;
      }
      inlined = Lists.map(inlined, compute::inline);
    }
    return true;
  }

  /** Joins inputs in the given order, to be ordered again later. The first must not be attached. */
  public static Rel assemble(List<Input> inputs, List<Expression> conditions) {
    Rel rel = inputs.get(0).rel();
    for (Input input : inputs.subList(1, inputs.size())) {
      JoinRel join =
          input.attachment().orElse(JoinRel.of(rel, input.rel(), JoinType.INNER, List.of()));
      rel = join.withInputs(List.of(rel, input.rel()));
    }
    return FilterRel.of(rel, conditions);
  }

  /** Whether equalities link all inputs that are not attached, so that no product is needed. */
  public boolean isConnected() {
    List<Input> apart = Lists.filter(inputs, input -> input.attachment().isEmpty());
    Deque<Input> reached = new ArrayDeque<>(List.of(apart.remove(0)));
    while (!reached.isEmpty()) {
      ImmutableBitSet columns = reached.pop().columns();
      reached.addAll(
          Lists.extract(
              apart,
              other ->
                  conditions.stream()
                      .anyMatch(on -> Equality.between(on, columns, other.columns()).isPresent())));
    }
    return apart.isEmpty();
  }

  /** Puts the postponed computations on top of the joined inputs. */
  public Rel complete(Rel joined) {
    Rel rel = joined;
    for (ComputeRel compute : postponed) {
      rel = compute.withInputs(List.of(rel));
    }
    return rel;
  }
}
