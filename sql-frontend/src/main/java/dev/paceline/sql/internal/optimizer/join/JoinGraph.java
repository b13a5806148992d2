package dev.paceline.sql.internal.optimizer.join;

import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.EqualColumns;
import dev.paceline.sql.internal.optimizer.algebra.Equality;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.JoinRel;
import dev.paceline.sql.internal.optimizer.algebra.Lists;
import dev.paceline.sql.internal.optimizer.algebra.Nullability;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.cost.ColumnEstimate;
import dev.paceline.sql.internal.optimizer.cost.Estimate;
import dev.paceline.sql.internal.optimizer.cost.Estimator;
import dev.paceline.sql.internal.optimizer.cost.Selectivity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * The inputs of a {@link JoinRegion} with their estimates, and which of them each condition links.
 * Equalities of columns are kept as classes, so that any two inputs of a class can be joined.
 */
final class JoinGraph {
  /**
   * An input.
   *
   * @param neighbours the inputs that a condition links it with
   */
  record Vertex(Rel rel, Estimate estimate, long neighbours, @Nullable Attachment attachment) {}

  /**
   * The join of an attached input.
   *
   * @param requires the inputs that its conditions read
   * @param keyFraction the fraction of pairs of rows that have equal keys
   * @param residualFraction the fraction of those that meet the other conditions
   * @param containedFraction the fraction of left rows whose keys occur on the right
   */
  record Attachment(
      JoinRel join,
      long requires,
      boolean keyed,
      double keyFraction,
      double residualFraction,
      double containedFraction) {}

  /**
   * A condition that is not part of a class.
   *
   * @param keySide for an equality, the inputs that one of its sides reads; else none
   */
  record Edge(Expression condition, long inputs, long keySide, long otherKeySide, double fraction) {

    boolean isKeyOf(long left, long right) {
      return keySide != 0
          && otherKeySide != 0
          && (((keySide & ~left) == 0 && (otherKeySide & ~right) == 0)
              || ((keySide & ~right) == 0 && (otherKeySide & ~left) == 0));
    }
  }

  /** A column of a class. */
  record Member(ColumnRef column, long input, ColumnEstimate estimate, double inputRows) {}

  /** Columns that must be equal: at most one from each input, those with fewest values first. */
  record EqualityClass(List<Member> members, long inputs) {

    Member fewestValuesIn(long set) {
      for (Member member : members) {
        if ((member.input & set) != 0) {
          return member;
        }
      }
      throw new NoSuchElementException();
    }

    /** The best key for a probe, since filters made from the built keys go to its input. */
    Member largestIn(long set) {
      return Collections.max(
          Lists.filter(members, member -> (member.input & set) != 0),
          Comparator.comparingDouble(Member::inputRows));
    }
  }

  /** Two inputs that share several classes; see {@link Selectivity#compositeKeyFactor}. */
  record CompositeKey(long inputs, double factor) {}

  final List<Vertex> vertices = new ArrayList<>();
  final List<Edge> edges = new ArrayList<>();
  final List<EqualityClass> classes = new ArrayList<>();
  final List<CompositeKey> compositeKeys = new ArrayList<>();

  private final List<JoinRegion.Input> inputs;
  private final List<ImmutableBitSet> columns;

  /** The planner orders the joins within an input, which must be done before it is estimated. */
  JoinGraph(
      List<JoinRegion.Input> inputs,
      List<Expression> conditions,
      UnaryOperator<Rel> planner,
      Estimator estimator) {
    this.inputs = inputs;
    columns = Lists.map(inputs, JoinRegion.Input::columns);
    List<Expression> others = new ArrayList<>(conditions);
    EqualColumns equal = new EqualColumns();
    others.removeIf(condition -> isAmongPlainInputs(inputsOf(condition)) && equal.add(condition));
    List<List<ColumnRef>> equalColumns =
        Lists.map(equal.classes(), members -> oneFromEachInput(members, others));

    List<Rel> rels = new ArrayList<>();
    for (JoinRegion.Input input : inputs) {
      long self = 1L << rels.size();
      List<Expression> own =
          Lists.extract(
              others,
              condition -> input.attachment().isEmpty() && (inputsOf(condition) & ~self) == 0);
      rels.add(FilterRel.of(planner.apply(input.rel()), own));
    }
    List<Estimate> estimates = Lists.map(rels, estimator::of);
    double mostRows = estimates.stream().mapToDouble(Estimate::rows).max().orElseThrow();
    Estimate all = Estimate.combine(estimates, mostRows, 0);
    others.forEach(condition -> edges.add(edge(condition, all)));
    equalColumns.forEach(members -> classes.add(equalityClass(members, estimates)));
    findCompositeKeys();
    for (int i = 0; i < rels.size(); i++) {
      Attachment attachment =
          inputs.get(i).attachment().map(join -> attachment(join, all)).orElse(null);
      vertices.add(new Vertex(rels.get(i), estimates.get(i), neighbours(1L << i), attachment));
    }
  }

  private long inputsOf(Expression expression) {
    ImmutableBitSet read = ColumnSets.of(expression);
    long set = 0;
    for (int i = 0; i < columns.size(); i++) {
      set |= columns.get(i).intersects(read) ? 1L << i : 0;
    }
    return set;
  }

  private boolean isAmongPlainInputs(long set) {
    return Long.bitCount(set) == 2
        && inputs.get(Long.numberOfTrailingZeros(set)).attachment().isEmpty()
        && inputs.get(Long.SIZE - 1 - Long.numberOfLeadingZeros(set)).attachment().isEmpty();
  }

  /** Further columns of the same input are left to a condition on that input. */
  private List<ColumnRef> oneFromEachInput(List<ColumnRef> members, List<Expression> conditions) {
    Map<Long, ColumnRef> chosen = new LinkedHashMap<>();
    for (ColumnRef member : members) {
      ColumnRef earlier = chosen.putIfAbsent(inputsOf(member), member);
      if (earlier != null) {
        conditions.add(new Equality(earlier, member, false).condition());
      }
    }
    return List.copyOf(chosen.values());
  }

  private EqualityClass equalityClass(List<ColumnRef> equalColumns, List<Estimate> estimates) {
    List<Member> members = new ArrayList<>();
    long set = 0;
    for (ColumnRef column : equalColumns) {
      long input = inputsOf(column);
      Estimate estimate = estimates.get(Long.numberOfTrailingZeros(input));
      members.add(new Member(column, input, estimate.of(column), estimate.rows()));
      set |= input;
    }
    members.sort(Comparator.comparingDouble(member -> member.estimate.distinct()));
    return new EqualityClass(members, set);
  }

  private Edge edge(Expression condition, Estimate all) {
    Optional<Equality> equality = Equality.of(condition);
    return new Edge(
        condition,
        inputsOf(condition),
        equality.isPresent() ? inputsOf(equality.get().left()) : 0,
        equality.isPresent() ? inputsOf(equality.get().right()) : 0,
        Selectivity.of(condition, all));
  }

  private void findCompositeKeys() {
    for (int i = 0; i < inputs.size(); i++) {
      for (int j = 0; j < i; j++) {
        long first = 1L << i;
        long second = 1L << j;
        long pair = first | second;
        List<EqualityClass> shared = Lists.filter(classes, each -> (each.inputs & pair) == pair);
        if (shared.size() > 1) {
          compositeKeys.add(
              new CompositeKey(
                  pair,
                  Selectivity.compositeKeyFactor(
                      Lists.map(shared, each -> each.fewestValuesIn(first).estimate),
                      Lists.map(shared, each -> each.fewestValuesIn(second).estimate))));
        }
      }
    }
  }

  private Attachment attachment(JoinRel join, Estimate all) {
    ImmutableBitSet leftColumns = join.left().columns();
    ImmutableBitSet rightColumns = join.right().columns();
    List<ColumnEstimate> leftKeys = new ArrayList<>();
    List<ColumnEstimate> rightKeys = new ArrayList<>();
    long requires = 0;
    double keyFraction = 1;
    double residualFraction = 1;
    double contained = 1;
    for (Expression condition : join.expressions()) {
      requires |= inputsOf(Nullability.withNulls(condition, rightColumns));
      Equality key = Equality.between(condition, leftColumns, rightColumns).orElse(null);
      if (key == null) {
        residualFraction *= Selectivity.of(condition, all);
        continue;
      }
      ColumnEstimate left = all.of(key.left());
      ColumnEstimate right = all.of(key.right());
      leftKeys.add(left);
      rightKeys.add(right);
      keyFraction *= left.equalFraction(right);
      contained *= Selectivity.containedFraction(left, right);
    }
    keyFraction *= Selectivity.compositeKeyFactor(leftKeys, rightKeys);
    return new Attachment(
        join, requires, !leftKeys.isEmpty(), keyFraction, residualFraction, contained);
  }

  private long neighbours(long input) {
    long linked = 0;
    for (Edge edge : edges) {
      linked |= (edge.inputs & input) != 0 ? edge.inputs : 0;
    }
    for (EqualityClass each : classes) {
      linked |= (each.inputs & input) != 0 ? each.inputs : 0;
    }
    return linked;
  }
}
