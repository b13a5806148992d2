package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.kernel.Feeder;
import dev.paceline.plan.internal.sort.RowOrder;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Carries rows that have their group numbers to some accumulators. */
@FunctionalInterface
interface AggregateFeed {
  /** What decides which rows reach a call, and in what order. */
  record Route(Expression filter, List<SortKey> order, Optional<List<Expression>> distinctBy) {
    static Route of(AggregateCall call) {
      return new Route(
          call.filter(),
          call.order(),
          call.distinct() ? Optional.of(call.arguments()) : Optional.empty());
    }
  }

  void add(Rows rows);

  /** Passes on whatever was held back. */
  default void finish() {}

  /** One feed for each route, so that calls which see the same rows share a loop. */
  static List<AggregateFeed> forCalls(
      List<AggregateCall> calls,
      List<Accumulator> accumulators,
      List<DataType> inputTypes,
      ColumnRef group) {
    Map<Route, List<Feeder.Target>> routes = new LinkedHashMap<>();
    for (int i = 0; i < calls.size(); i++) {
      routes
          .computeIfAbsent(Route.of(calls.get(i)), route -> new ArrayList<>())
          .add(new Feeder.Target(accumulators.get(i), calls.get(i).arguments()));
    }
    List<AggregateFeed> feeds = new ArrayList<>();
    routes.forEach(
        (route, targets) -> {
          AggregateFeed feed = Feeder.adding(group, targets)::feed;
          if (route.distinctBy().isPresent()) {
            feed =
                feed.behind(
                    new FirstOccurrences(
                            Stream.concat(Stream.of(group), route.distinctBy().get().stream())
                                .toList())
                        ::keep);
          }
          if (!route.order().isEmpty()) {
            feed =
                feed.sortedBy(
                    route.order(),
                    Stream.concat(inputTypes.stream(), Stream.of(group.type())).toList());
          }
          if (!route.filter().equals(Literal.TRUE)) {
            feed = feed.behind(new Conjunction(route.filter(), List.of())::filter);
          }
          feeds.add(feed);
        });
    return feeds;
  }

  private AggregateFeed behind(UnaryOperator<Rows> filter) {
    AggregateFeed next = this;
    return new AggregateFeed() {
      @Override
      public void add(Rows rows) {
        Rows kept = filter.apply(rows);
        if (kept.count() > 0) {
          next.add(kept);
        }
      }

      @Override
      public void finish() {
        next.finish();
      }
    };
  }

  private AggregateFeed sortedBy(List<SortKey> order, List<DataType> types) {
    AggregateFeed next = this;
    List<Batch> held = new ArrayList<>();
    return new AggregateFeed() {
      @Override
      public void add(Rows rows) {
        // The group numbers are in a reused buffer, which only a gather is sure to copy.
        held.add(
            rows.materialize().gather(IntStream.range(0, rows.count()).toArray(), rows.count()));
      }

      @Override
      public void finish() {
        RowOrder.sorted(types, held, order).forEach(next::add);
        next.finish();
      }
    };
  }
}
