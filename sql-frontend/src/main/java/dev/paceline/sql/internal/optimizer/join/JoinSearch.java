package dev.paceline.sql.internal.optimizer.join;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a cheap tree over all inputs of a graph. Up to {@link #EXHAUSTIVE} inputs it tries every
 * bushy tree without cross products. With more, it first joins the pair with the smallest result,
 * again and again, until that many trees are left.
 */
final class JoinSearch {
  private static final int EXHAUSTIVE = 10;

  private final JoinPricer pricer;
  private final List<JoinTree> trees;

  private JoinSearch(JoinPricer pricer) {
    this.pricer = pricer;
    trees = pricer.singleInputs();
  }

  static JoinTree best(JoinPricer pricer) {
    JoinSearch search = new JoinSearch(pricer);
    while (search.trees.size() > 1) {
      JoinTree joined =
          search.trees.size() > EXHAUSTIVE ? search.smallestPair(false) : search.widestTree();
      search.replaceParts(joined != null ? joined : requireNonNull(search.smallestPair(true)));
    }
    return search.trees.get(0);
  }

  private void replaceParts(JoinTree joined) {
    trees.removeIf(tree -> (tree.inputs() & joined.inputs()) != 0);
    trees.add(joined);
  }

  private @Nullable JoinTree smallestPair(boolean allowCrossProduct) {
    JoinTree best = null;
    for (int i = 0; i < trees.size(); i++) {
      for (int j = i + 1; j < trees.size(); j++) {
        JoinTree joined = pricer.join(trees.get(i), trees.get(j), allowCrossProduct);
        if (joined != null && (best == null || joined.rows() < best.rows())) {
          best = joined;
        }
      }
    }
    return best;
  }

  /** The cheapest join of as many trees as conditions connect, or null if they connect none. */
  private @Nullable JoinTree widestTree() {
    @Nullable JoinTree[] cheapest = new JoinTree[1 << trees.size()];
    for (int i = 0; i < trees.size(); i++) {
      cheapest[1 << i] = trees.get(i);
    }
    int widest = 1;
    for (int set = 1; set < cheapest.length; set++) {
      // Each split is met once, with the set's lowest member on the left.
      int rest = set & (set - 1);
      for (int right = rest; right != 0; right = (right - 1) & rest) {
        JoinTree first = cheapest[set ^ right];
        JoinTree second = cheapest[right];
        JoinTree joined =
            first == null || second == null ? null : pricer.join(first, second, false);
        JoinTree best = cheapest[set];
        if (joined != null && (best == null || joined.cost() < best.cost())) {
          cheapest[set] = joined;
          widest = Integer.bitCount(set) > Integer.bitCount(widest) ? set : widest;
        }
      }
    }
    return widest == 1 ? null : cheapest[widest];
  }
}
