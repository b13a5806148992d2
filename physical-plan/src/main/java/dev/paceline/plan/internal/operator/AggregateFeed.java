package dev.paceline.plan.internal.operator;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.expr.Accumulator;
import dev.paceline.plan.internal.expr.AggregateCall;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.SortKey;
import dev.paceline.plan.internal.kernel.Feeder;
import dev.paceline.plan.internal.kernel.Projector;
import dev.paceline.plan.internal.sort.ExternalSort;
import dev.paceline.plan.internal.spill.KeyedPieces;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.plan.internal.vector.Rows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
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

  /** Passes on whatever was held back, and runs a check after each vector of that. */
  default void finish(Runnable check) {}

  /** One feed for each route, so that calls which see the same rows share a loop. */
  static List<AggregateFeed> forCalls(
      List<AggregateCall> calls,
      List<Accumulator> accumulators,
      List<DataType> inputTypes,
      ColumnRef group,
      boolean oneGroup,
      Workspace workspace) {
    List<DataType> types = Stream.concat(inputTypes.stream(), Stream.of(group.type())).toList();
    Map<Route, List<Feeder.Target>> routes = new LinkedHashMap<>();
    for (int i = 0; i < calls.size(); i++) {
      routes
          .computeIfAbsent(Route.of(calls.get(i)), route -> new ArrayList<>())
          .add(new Feeder.Target(accumulators.get(i), calls.get(i).arguments()));
    }
    List<AggregateFeed> feeds = new ArrayList<>();
    routes.forEach(
        (route, targets) -> {
          AggregateFeed feed = oneGroup ? toOneGroup(targets) : Feeder.adding(group, targets)::feed;
          if (!route.order().isEmpty()) {
            feed = feed.sortedBy(route.order(), types, workspace);
          }
          if (route.distinctBy().isPresent()) {
            List<Expression> keys = new ArrayList<>(route.distinctBy().get());
            keys.add(group);
            feed = feed.distinctBy(keys, types.size(), workspace);
          }
          // The first in the order is the one to keep, and a spill may disturb the order again.
          if (route.distinctBy().isPresent() && !route.order().isEmpty()) {
            feed = feed.sortedBy(route.order(), types, workspace);
          }
          if (!route.filter().equals(Literal.TRUE)) {
            feed = feed.behind(new Conjunction(route.filter(), List.of())::filter);
          }
          feeds.add(feed);
        });
    return feeds;
  }

  /** Without keys no row needs its group looked up, and a count of all rows needs no loop. */
  private static AggregateFeed toOneGroup(List<Feeder.Target> targets) {
    List<Count.Counts> counters = new ArrayList<>();
    List<Feeder.Target> others = new ArrayList<>();
    for (Feeder.Target target : targets) {
      if (target.accumulator() instanceof Count.Counts counter && target.arguments().isEmpty()) {
        counters.add(counter);
      } else {
        others.add(target);
      }
    }
    Feeder feeder = Feeder.adding(Literal.of(0), others);
    return rows -> {
      counters.forEach(counter -> counter.merge(0, rows.count()));
      feeder.feed(rows);
    };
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
      public void finish(Runnable check) {
        next.finish(check);
      }
    };
  }

  private AggregateFeed sortedBy(List<SortKey> order, List<DataType> types, Workspace workspace) {
    ExternalSort sort = new ExternalSort(types, order, 0, workspace);
    return heldBack(rows -> sort.add(copy(rows)), sort::sorted);
  }

  /** Passes on the first of the rows, of the given width, that are equal in some expressions. */
  private AggregateFeed distinctBy(List<Expression> keys, int width, Workspace workspace) {
    UnaryOperator<Rows> keyValues = Projector.ofAll(keys);
    List<Integer> columns = IntStream.range(width, width + keys.size()).boxed().toList();
    List<DataType> keyTypes = keys.stream().map(Expression::type).toList();
    KeyedPieces pieces = new KeyedPieces(columns, FirstOccurrences.BYTES_PER_ROW, workspace);
    return heldBack(
        rows -> pieces.add(copy(rows.beside(keyValues.apply(rows)))),
        () ->
            pieces
                .finish(piece -> FirstOccurrences.of(piece, columns, keyTypes, workspace))
                .map(rows -> rows.firstColumns(width)));
  }

  private AggregateFeed heldBack(Consumer<Rows> hold, Supplier<RowSource> release) {
    AggregateFeed next = this;
    return new AggregateFeed() {
      @Override
      public void add(Rows rows) {
        hold.accept(rows);
      }

      @Override
      public void finish(Runnable check) {
        release
            .get()
            .forEach(
                rows -> {
                  next.add(rows);
                  check.run();
                });
        next.finish(check);
      }
    };
  }

  /** The group numbers are in a reused buffer, which only a gather is sure to copy. */
  private static Batch copy(Rows rows) {
    return rows.gather(IntStream.range(0, rows.count()).toArray(), rows.count());
  }
}
