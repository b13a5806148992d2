package dev.paceline.plan.internal.lower;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.aggregate.Count;
import dev.paceline.plan.internal.aggregate.Total;
import dev.paceline.plan.internal.expr.AggregateFormula;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Shared;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.plan.internal.node.UnionAll;
import dev.paceline.plan.internal.testing.Model;
import dev.paceline.plan.internal.testing.RandomData;
import dev.paceline.rdd.RddConfig;
import dev.paceline.rdd.RddContext;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;

/** Random trees of joins, aggregates, filters and unions, against nested loops over lists. */
class PlanPropertyTest {
  private static final List<DataType> TABLE =
      List.of(
          DataType.BIGINT,
          DataType.BIGINT,
          DataType.VARCHAR,
          DataType.DOUBLE,
          DataType.decimal(30, 2));
  private static final RddContext CONTEXT = RddContext.local(3);

  /** So small that no broadcast is built, and every operator spills. */
  private static final RddContext TIGHT =
      RddContext.create(
          RddConfig.defaults()
              .withThreads(3)
              .withMemoryLimit(1)
              .withoutRetryOf(QueryException.class));

  private record Planned(PlanNode plan, List<List<Object>> rows) {}

  private RandomData random;

  @AfterContainer
  static void stop() {
    CONTEXT.close();
    TIGHT.close();
  }

  @Property(tries = 1500, seed = "4", shrinking = ShrinkingMode.OFF)
  void plansGiveTheModelsRows(@ForAll long seed) {
    check(CONTEXT, seed);
  }

  @Property(tries = 200, seed = "5", shrinking = ShrinkingMode.OFF)
  void plansThatSpillGiveTheModelsRows(@ForAll long seed) {
    check(TIGHT, seed);
  }

  private void check(RddContext context, long seed) {
    random = new RandomData(seed);
    Planned planned = plan(1 + random.below(3));
    int partitions = random.oneOf(List.of(1, 2, 5));

    assertThat(Plans.bag(Plans.run(context, planned.plan(), partitions)))
        .as(() -> Plans.execution(context, planned.plan(), partitions).explain())
        .isEqualTo(Plans.bag(planned.rows()));
  }

  private Planned plan(int depth) {
    if (depth == 0) {
      List<Batch> chunks =
          Stream.generate(() -> random.batch(TABLE, 1 + random.below(8)))
              .limit(random.below(4))
              .toList();
      return new Planned(Plans.scan("t", TABLE, chunks), Model.rows(TABLE, chunks));
    }
    Planned input = plan(depth - 1);
    return switch (random.below(8)) {
      case 0 -> filter(input);
      case 1 -> {
        Shared shared = new Shared("twice", input.plan());
        yield new Planned(
            new UnionAll(List.of(shared, shared)),
            Stream.concat(input.rows().stream(), input.rows().stream()).toList());
      }
      case 2, 3 -> aggregate(input);
      default ->
          random.below(2) == 0
              ? join(input, plan(random.below(depth)))
              : join(plan(random.below(depth)), input);
    };
  }

  private Planned filter(Planned input) {
    Expression condition = test(input.plan().schema());
    return new Planned(
        new Filter(input.plan(), condition),
        input.rows().stream().filter(row -> holds(condition, row)).toList());
  }

  private Expression test(Schema schema) {
    ColumnRef column = column(schema);
    return new Comparison(
        random.oneOf(List.of(Comparison.Operator.values())),
        column,
        new Literal(column.type(), random.value(column.type(), 2)));
  }

  private Planned aggregate(Planned input) {
    Schema schema = input.plan().schema();
    List<Integer> keys =
        Stream.generate(() -> column(schema).index()).limit(random.below(3)).distinct().toList();
    ColumnRef counted = column(schema);
    boolean distinct = random.below(4) == 0;
    Expression filter = random.below(3) == 0 ? test(schema) : Literal.TRUE;
    List<AggregateFormula> formulas =
        new ArrayList<>(
            List.of(AggregateFormula.of(Count.of(counted)).with(distinct, filter, List.of())));
    boolean summed = counted.type().isExactNumeric();
    if (summed) {
      formulas.add(Total.sum(counted).with(distinct, filter, List.of()));
    }

    Map<List<Object>, List<Object>> groups =
        new HashMap<>(keys.isEmpty() ? Map.of(List.of(), new ArrayList<>()) : Map.of());
    for (List<Object> row : input.rows()) {
      List<Object> values =
          groups.computeIfAbsent(
              keys.stream().map(row::get).map(Model::canonical).toList(), key -> new ArrayList<>());
      Object value = Model.canonical(row.get(counted.index()));
      if (value != null && holds(filter, row) && !(distinct && values.contains(value))) {
        values.add(value);
      }
    }
    List<List<Object>> rows = new ArrayList<>();
    groups.forEach(
        (key, values) -> {
          List<Object> row = beside(key, List.of((long) values.size()));
          rows.add(
              summed
                  ? beside(
                      row,
                      Collections.singletonList(
                          values.stream().map(Model::exact).reduce(BigDecimal::add).orElse(null)))
                  : row);
        });
    return new Planned(
        Aggregate.of(
            input.plan(), keys, formulas, List.of("count", "sum").subList(0, formulas.size())),
        rows);
  }

  private Planned join(Planned left, Planned right) {
    if (left.rows().size() * right.rows().size() > 20_000) {
      return left;
    }
    Schema leftFields = left.plan().schema();
    Schema rightFields = right.plan().schema();
    int width = leftFields.size();
    JoinType type = random.oneOf(List.of(JoinType.values()));
    List<JoinKey> keys = new ArrayList<>();
    for (int attempt = random.below(9); attempt > 0 && keys.size() < 2; attempt--) {
      ColumnRef first = column(leftFields);
      ColumnRef second = column(rightFields);
      if (first.type().equals(second.type())) {
        keys.add(
            new JoinKey(
                random.below(4) == 0 ? new Coalesce(List.of(first, first)) : first,
                second,
                random.below(3) == 0 ? JoinKey.Nulls.MATCH : JoinKey.Nulls.NEVER_MATCH));
      }
    }
    Expression residual = residual(leftFields.concat(rightFields));
    if (type == JoinType.MARK
        && keys.size() == 1
        && residual.equals(Literal.TRUE)
        && random.below(3) > 0) {
      keys.set(0, new JoinKey(keys.get(0).left(), keys.get(0).right(), JoinKey.Nulls.UNKNOWN));
    }
    JoinMethod method;
    do {
      method =
          new JoinMethod(
              random.oneOf(List.of(JoinMethod.Strategy.values())),
              random.oneOf(List.of(Side.values())),
              "chosen at random");
    } while (!Join.supports(type, keys, residual, method.strategy(), method.build()));

    List<Expression> conditions = new ArrayList<>(List.of(residual));
    for (JoinKey key : keys) {
      Expression equal =
          new Comparison(
              key.nulls() == JoinKey.Nulls.MATCH
                  ? Comparison.Operator.NOT_DISTINCT
                  : Comparison.Operator.EQUAL,
              key.left(),
              Expressions.substitute(key.right(), column -> column.at(width + column.index())));
      conditions.add(
          key.nulls() == JoinKey.Nulls.UNKNOWN
              ? equal
              : new Coalesce(List.of(equal, Literal.FALSE)));
    }
    return new Planned(
        new Join(left.plan(), right.plan(), type, keys, residual, method),
        nestedLoops(type, Logical.and(conditions), left, right));
  }

  private Expression residual(Schema both) {
    List<Expression> conjuncts =
        new ArrayList<>(random.below(4) == 0 ? List.of(test(both)) : List.of());
    for (int attempt = random.oneOf(List.of(0, 0, 4, 12)); attempt > 0; attempt--) {
      ColumnRef first = column(both);
      ColumnRef second = column(both);
      if (first.type().equals(second.type()) && !first.equals(second)) {
        conjuncts.add(
            new Comparison(random.oneOf(List.of(Comparison.Operator.values())), first, second));
      }
    }
    return Logical.and(conjuncts);
  }

  private static List<List<Object>> nestedLoops(
      JoinType type, Expression condition, Planned left, Planned right) {
    List<List<Object>> rows = new ArrayList<>();
    for (List<Object> row : left.rows()) {
      List<List<Object>> pairs = right.rows().stream().map(other -> beside(row, other)).toList();
      List<List<Object>> matches = pairs.stream().filter(pair -> holds(condition, pair)).toList();
      if (type == JoinType.MARK) {
        boolean unknown =
            matches.isEmpty()
                && pairs.stream().anyMatch(pair -> Model.evaluate(condition, pair) == null);
        rows.add(
            beside(row, Collections.singletonList(unknown ? null : (Object) !matches.isEmpty())));
      } else if (type == JoinType.SEMI || type == JoinType.ANTI) {
        rows.addAll(matches.isEmpty() == (type == JoinType.ANTI) ? List.of(row) : List.of());
      } else if (matches.isEmpty() && (type == JoinType.LEFT || type == JoinType.FULL)) {
        rows.add(beside(row, Collections.nCopies(right.plan().schema().size(), null)));
      } else {
        rows.addAll(matches);
      }
    }
    for (List<Object> row : right.rows()) {
      if ((type == JoinType.RIGHT || type == JoinType.FULL)
          && left.rows().stream().noneMatch(other -> holds(condition, beside(other, row)))) {
        rows.add(beside(Collections.nCopies(left.plan().schema().size(), null), row));
      }
    }
    return rows;
  }

  private ColumnRef column(Schema schema) {
    return ColumnRef.of(schema, random.below(schema.size()));
  }

  private static boolean holds(Expression condition, List<Object> row) {
    return Objects.equals(Model.evaluate(condition, row), true);
  }

  private static List<Object> beside(List<Object> left, List<Object> right) {
    return Stream.concat(left.stream(), right.stream()).toList();
  }
}
