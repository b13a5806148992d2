package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.hash.JoinTable;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.JoinKey;
import dev.paceline.plan.internal.node.JoinMethod;
import dev.paceline.plan.internal.node.JoinType;
import dev.paceline.plan.internal.node.Side;
import dev.paceline.plan.internal.operator.Inequality;
import dev.paceline.plan.internal.operator.JoinBuild;
import dev.paceline.plan.internal.operator.JoinSpec;
import dev.paceline.plan.internal.operator.PartitionJoin;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.vector.Rows;
import dev.paceline.rdd.internal.engine.LazyBroadcast;
import dev.paceline.rdd.internal.engine.Primitives;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Lowers one join: by broadcasting its build side, or by partitioning both sides alike. */
final class JoinLowering {
  /** What a filter leaves is joined up by the tasks that scan, and not by the one that builds. */
  private static final int MIN_ROWS_PER_BUILD_BATCH = Rows.MAX_COUNT;

  private final Lowering lowering;
  private final Join join;
  private final Side buildSide;
  private final Side probeSide;
  private final Schema leftFields;
  private final Schema rightFields;
  private final Expression residual;
  private final List<Inequality> inequalities;
  private final boolean refused;
  private final boolean broadcasts;

  JoinLowering(Lowering lowering, Join join) {
    this.lowering = lowering;
    this.join = join;
    refused = lowering.refusals().contains(join);
    broadcasts = join.method().strategy() == JoinMethod.Strategy.BROADCAST && !refused;
    buildSide = join.method().build();
    probeSide = buildSide.other();
    leftFields = join.left().schema();
    rightFields = join.right().schema();
    residual = lowering.bind(join.residual());
    // A mark must also see the pairs for which the residual is null.
    boolean needsAllPairs = join.type() == JoinType.MARK && residual.nullable();
    inequalities =
        needsAllPairs ? List.of() : Inequality.in(residual, leftFields.size(), buildSide);
  }

  Flow lower(List<KeyFilter> filters) {
    Keyed build = input(buildSide, filtersFor(buildSide, filters));
    List<KeyFilter> probeFilters = filtersFor(probeSide, filters);
    return broadcasts
        ? broadcast(build, probeFilters)
        : partitioned(build, input(probeSide, probeFilters));
  }

  private Flow broadcast(Keyed build, List<KeyFilter> probeFilters) {
    JoinBuild recipe = recipe(build);
    List<DataType> types = recipe.types();
    LazyBroadcast<JoinTable> table =
        Primitives.broadcast(
            build.flow().into((task, rows) -> rows.batches(types, MIN_ROWS_PER_BUILD_BATCH)),
            "hash table",
            recipe::table,
            lowering.refusals().sizing(join, recipe));

    if (join.type().dropsUnmatched(probeSide)) {
      for (int key = 0; key < join.keys().size(); key++) {
        if (Expressions.storedAs(join.keys().get(key).of(probeSide)) instanceof ColumnRef column) {
          probeFilters.add(
              new KeyFilter(
                  column.index(),
                  table,
                  key,
                  build.flow().schema().field(build.columns().get(key)).name()));
        }
      }
      for (int i = 0; i < inequalities.size(); i++) {
        if (inequalities.get(i).probe() instanceof ColumnRef column) {
          probeFilters.add(new KeyFilter(column.index(), table, join.keys().size() + i, null));
        }
      }
    }
    Keyed probe = input(probeSide, probeFilters);
    JoinSpec spec = spec(build, probe);
    Outline outline =
        outline(this::describe, build.flow().shownAs(() -> "Broadcast"), probe.flow());
    Flow probing = probe.flow().reading(List.of(table));
    Flow joined =
        spec.judgesBuildRows() && probing.placement().partitions() > 1
            ? MatchBitsExchange.judge(spec, table, probing)
            : probing.then(
                "probe", (task, rows) -> spec.run(table.value(task), rows, task::checkCancelled));
    return finish(joined.shownAs(outline), build.flow(), probe.flow());
  }

  private Flow partitioned(Keyed build, Keyed probe) {
    // A side that is hashed on some of the keys stays; the other is hashed on the same ones.
    Keyed settled = isHashedOnKeys(probe) ? probe : isHashedOnKeys(build) ? build : null;
    List<Integer> keyNumbers =
        settled == null
            ? IntStream.range(0, join.keys().size()).boxed().toList()
            : settled.flow().placement().columns().stream()
                .map(settled.columns()::indexOf)
                .toList();
    int partitions =
        settled == null
            ? lowering.settings().partitionsFor(RowEstimate.of(join.input(buildSide)) / 4)
            : settled.flow().placement().partitions();
    Flow buildFlow = place(build, keyNumbers, partitions);
    Flow probeFlow = place(probe, keyNumbers, partitions);

    JoinSpec spec = spec(build, probe);
    JoinBuild recipe = recipe(build);
    Workspace.Owner owner =
        lowering.owner(join.keys().isEmpty() ? "the nested-loop join" : "the hash join");
    Inlet inlet =
        Inlet.of(
            probeFlow.toRdd(),
            buildFlow.toRdd(),
            (task, probeRows, buildRows) ->
                PartitionJoin.of(spec, recipe, buildRows, probeRows, owner.open(task)));
    Flow joined =
        Flow.from(
            "partitioned join",
            inlet,
            probeFlow.schema(),
            probeFlow.placement(),
            outline(() -> describe() + owner.note(), buildFlow, probeFlow));
    if (hasUnknownNulls()) {
      joined = NullAwareMarks.restore(joined, probe, new Keyed(buildFlow, build.columns()));
    }
    return finish(joined, buildFlow, probeFlow);
  }

  private static boolean isHashedOnKeys(Keyed side) {
    Placement placement = side.flow().placement();
    return placement.kind() == Placement.Kind.HASHED
        && side.columns().containsAll(placement.columns());
  }

  private static Flow place(Keyed side, List<Integer> keyNumbers, int partitions) {
    if (keyNumbers.isEmpty()) {
      return Exchanges.gather(side.flow());
    }
    List<Integer> columns = keyNumbers.stream().map(side.columns()::get).toList();
    boolean inPlace = side.flow().placement().equals(Placement.hashed(partitions, columns));
    return inPlace ? side.flow() : Exchanges.hash(side.flow(), columns, partitions);
  }

  /** Says where the joined rows are, and drops the columns that were added for computed keys. */
  private Flow finish(Flow joined, Flow build, Flow probe) {
    Flow left = buildSide == Side.LEFT ? build : probe;
    Flow right = buildSide == Side.LEFT ? probe : build;
    JoinType type = join.type();
    int rightStart = left.schema().size();

    // Padding puts nulls in any partition, and a broadcast side's rows go wherever their matches
    // are.
    Placement placement = Placement.unknown(joined.placement().partitions());
    boolean buildIsPlaced = !broadcasts;
    if (!type.pads(Side.RIGHT) && (probeSide == Side.LEFT || buildIsPlaced)) {
      placement = left.placement();
    } else if (type.pairsRows()
        && !type.pads(Side.LEFT)
        && (probeSide == Side.RIGHT || buildIsPlaced)) {
      placement = right.placement().remap(column -> rightStart + column);
    }

    // Probing keeps its input's order, except that unmatched rows follow the pairs of their vector.
    if (buildIsPlaced || type.pads(probeSide)) {
      placement = placement.unordered();
    }

    Schema output = join.schema();
    Schema produced =
        left.schema()
            .concat(
                type.pairsRows()
                    ? right.schema()
                    : new Schema(output.fields().subList(leftFields.size(), output.size())));
    List<Expression> columns = new ArrayList<>();
    for (int column = 0; column < output.size(); column++) {
      columns.add(shifted(ColumnRef.of(output, column), rightStart));
    }
    return joined.giving(produced, placement).project(columns, output);
  }

  /** A column of the join's inputs, where it is once computed keys follow the left input's own. */
  private ColumnRef shifted(ColumnRef column, int rightStart) {
    return column.index() < leftFields.size()
        ? column
        : column.at(column.index() - leftFields.size() + rightStart);
  }

  private Keyed input(Side side, List<KeyFilter> filters) {
    return Keyed.of(
        lowering.lower(join.input(side), List.copyOf(filters)),
        join.keys().stream().map(key -> lowering.bind(key.of(side))).toList());
  }

  private JoinBuild recipe(Keyed build) {
    List<JoinTable.Key> keys = new ArrayList<>();
    for (int key = 0; key < join.keys().size(); key++) {
      int column = build.columns().get(key);
      keys.add(
          new JoinTable.Key(
              column,
              build.flow().schema().type(column),
              join.keys().get(key).nulls() == JoinKey.Nulls.MATCH));
    }
    return new JoinBuild(build.flow().schema().types(), keys, inequalities);
  }

  private JoinSpec spec(Keyed build, Keyed probe) {
    int rightStart = (buildSide == Side.LEFT ? build : probe).flow().schema().size();
    return new JoinSpec(
        join.type(),
        buildSide,
        probe.flow().schema().types(),
        probe.columns(),
        build.flow().schema().types(),
        Expressions.substitute(residual, column -> shifted(column, rightStart)),
        inequalities,
        broadcasts && hasUnknownNulls());
  }

  private boolean hasUnknownNulls() {
    return join.keys().stream().anyMatch(key -> key.nulls() == JoinKey.Nulls.UNKNOWN);
  }

  /**
   * The filters on the join's output that hold for one input. A filter on a key also holds for the
   * other side's key: the rows that it drops there could only have matched rows that are doomed.
   */
  private List<KeyFilter> filtersFor(Side side, List<KeyFilter> filters) {
    List<KeyFilter> pushed = new ArrayList<>();
    for (KeyFilter filter : filters) {
      Side owner = filter.column() < leftFields.size() ? Side.LEFT : Side.RIGHT;
      int column = owner == Side.LEFT ? filter.column() : filter.column() - leftFields.size();
      if (join.type().pads(owner.other()) || (owner == Side.RIGHT && !join.type().pairsRows())) {
        continue;
      }
      if (owner == side) {
        pushed.add(filter.at(column));
      } else if (!hasUnknownNulls()) {
        for (JoinKey key : join.keys()) {
          if (Expressions.storedAs(key.of(owner)) instanceof ColumnRef own
              && own.index() == column) {
            pushed.addAll(KeyFilter.below(List.of(filter), unused -> key.of(side)));
          }
        }
      }
    }
    return pushed;
  }

  private Outline outline(Supplier<String> line, Flow build, Flow probe) {
    return buildSide == Side.LEFT
        ? Outline.of(line, build.outline(), probe.outline())
        : Outline.of(line, probe.outline(), build.outline());
  }

  private String describe() {
    List<String> conditions = new ArrayList<>();
    for (JoinKey key : join.keys()) {
      String operator =
          switch (key.nulls()) {
            case NEVER_MATCH -> " = ";
            case MATCH -> " IS NOT DISTINCT FROM ";
            case UNKNOWN -> " IN ";
          };
      conditions.add(
          new ExpressionText(leftFields).of(lowering.bind(key.left()))
              + operator
              + new ExpressionText(rightFields).of(lowering.bind(key.right())));
    }
    if (conditions.isEmpty() || !join.residual().equals(Literal.TRUE)) {
      conditions.add(new ExpressionText(leftFields.concat(rightFields)).of(residual));
    }
    return "%s %s join (%s) on %s, building the %s side: %s"
        .formatted(
            broadcasts ? "Broadcast" : "Partitioned",
            join.keys().isEmpty() ? "nested-loop" : "hash",
            join.type().name().toLowerCase(Locale.ROOT),
            String.join(" AND ", conditions),
            buildSide.name().toLowerCase(Locale.ROOT),
            refused
                ? "it turned out too large to broadcast within memory_limit"
                : join.method().reason());
  }
}
