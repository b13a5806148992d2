package dev.paceline.sql.internal.optimizer.translate;

import dev.paceline.sql.internal.optimizer.algebra.ColumnSets;
import dev.paceline.sql.internal.optimizer.algebra.ComputeRel;
import dev.paceline.sql.internal.optimizer.algebra.FilterRel;
import dev.paceline.sql.internal.optimizer.algebra.Rel;
import dev.paceline.sql.internal.optimizer.algebra.Rels;
import dev.paceline.sql.internal.optimizer.algebra.Symbols;
import dev.paceline.sql.internal.optimizer.algebra.Table;
import dev.paceline.sql.internal.optimizer.algebra.UnionRel;
import dev.paceline.sql.internal.optimizer.join.JoinRegion;
import dev.paceline.sql.internal.rel.SharedQuery;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;

/**
 * Finds the parts that occur more than once in a query, as common table expressions and views do,
 * and has each computed once if that is likely to be cheaper than pushing each reader's conditions
 * into a copy of its own.
 */
final class CommonSubPlans {
  /** Copying more nodes than this for each reader could make a chain of readers explode. */
  private static final int MAX_COPIED_NODES = 40;

  private final Symbols symbols;

  /** How often each part occurs, not counting occurrences inside a repeat of a larger part. */
  private final Map<Object, Integer> occurrences = new HashMap<>();

  private final Map<Object, Table> translated = new HashMap<>();

  CommonSubPlans(RelNode root, Symbols symbols) {
    this.symbols = symbols;
    Deque<RelNode> pending = new ArrayDeque<>(List.of(root));
    RexShuttle subQueries =
        new RexShuttle() {
          @Override
          public RexNode visitSubQuery(RexSubQuery subQuery) {
            pending.push(subQuery.rel);
            return super.visitSubQuery(subQuery);
          }
        };
    while (!pending.isEmpty()) {
      RelNode node = pending.pop();
      if (occurrences.merge(node.getRelDigest(), 1, Integer::sum) == 1) {
        pending.addAll(node instanceof SharedQuery use ? List.of(use.query()) : node.getInputs());
        node.accept(subQueries);
      }
    }
  }

  Table translate(RelNode node, Function<RelNode, Table> translation) {
    Object digest = node.getRelDigest();
    if (occurrences.getOrDefault(digest, 0) < 2) {
      return translation.apply(node);
    }
    Table known = translated.get(digest);
    if (known != null) {
      return Rels.copy(known, symbols);
    }
    Table table = translation.apply(node);
    List<Rel> nodes = new ArrayList<>();
    Rels.visit(table.rel(), nodes::add);
    // Look-alikes that are volatile are different queries, but one name is one result.
    boolean share =
        nodes.stream().allMatch(Rels::isStable)
            ? paysToShare(table.rel())
                || (node instanceof SharedQuery && nodes.size() > MAX_COPIED_NODES)
            : node instanceof SharedQuery;
    if (!share || !Rels.freeColumns(table.rel()).isEmpty()) {
      return table;
    }
    String name = node instanceof SharedQuery use ? use.name() : "sub-query";
    Table shared = table.with(Rels.shared(table, name, symbols));
    translated.put(digest, shared);
    return shared;
  }

  /**
   * Joins that only put tables side by side take little longer to redo than to read back, and a
   * product of tables must first meet its readers' conditions.
   */
  private static boolean paysToShare(Rel rel) {
    if (rel instanceof ComputeRel || rel instanceof UnionRel) {
      return rel.inputs().stream().anyMatch(CommonSubPlans::paysToShare);
    }
    if (!JoinRegion.startsAt(rel)) {
      return rel instanceof FilterRel filter
          ? paysToShare(filter.input())
          : !rel.inputs().isEmpty();
    }
    JoinRegion region = JoinRegion.of(rel);
    return region.isConnected()
        && (region.conditions().stream()
                .anyMatch(condition -> ColumnSets.of(condition).cardinality() == 1)
            || region.inputs().stream().anyMatch(input -> paysToShare(input.rel())));
  }
}
