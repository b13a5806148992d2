package dev.paceline.sql.internal.session;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableReference;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The plans of recent queries, for all sessions of an engine. A plan is used again only after each
 * of its tables has been looked up afresh and found to be the very same snapshot. Thread-safe.
 */
final class PlanCache {
  /** All that a plan depends on besides its tables. */
  record Key(
      String sql,
      Optional<List<Literal>> parameters,
      FunctionRegistry functions,
      boolean integerDivision,
      long broadcastThreshold,
      String user) {}

  private record Planned(PlanNode plan, Map<TableReference, FoundTable> tables) {}

  /** In characters of SQL, with each plan counting for at least a thousand. */
  private static final int CAPACITY = 1 << 20;

  private static final Duration IDLE_TIME = Duration.ofMinutes(10);

  /** Soft, as a plan keeps alive the snapshots that it reads. */
  private final Cache<Key, Planned> plans =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .softValues()
          .expireAfterAccess(IDLE_TIME)
          .maximumWeight(CAPACITY)
          .<Key, Planned>weigher((key, plan) -> Math.max(1000, key.sql().length()))
          .build();

  Optional<PlanNode> find(Key key, Function<TableReference, FoundTable> tables) {
    Planned known = plans.getIfPresent(key);
    if (known == null) {
      return Optional.empty();
    }
    try {
      if (known.tables().entrySet().stream()
          .allMatch(table -> table.getValue().isSameAs(tables.apply(table.getKey())))) {
        return Optional.of(known.plan());
      }
    } catch (QueryException e) {
      // Planning again says where the query names the table that is gone.
      if (e.code() != ErrorCode.UNKNOWN_TABLE) {
        throw e;
      }
    }
    plans.invalidate(key);
    return Optional.empty();
  }

  /**
   * The tables are in the order of their first use, so that a view is checked before what it reads.
   */
  void put(Key key, PlanNode plan, Map<TableReference, FoundTable> tables) {
    plans.put(key, new Planned(plan, new LinkedHashMap<>(tables)));
  }
}
