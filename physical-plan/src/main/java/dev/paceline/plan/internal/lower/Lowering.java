package dev.paceline.plan.internal.lower;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.asof.AsofJoin;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Expressions;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.table.Series;
import dev.paceline.plan.internal.function.table.Unnest;
import dev.paceline.plan.internal.function.time.DateValues;
import dev.paceline.plan.internal.kernel.Evaluator;
import dev.paceline.plan.internal.node.Aggregate;
import dev.paceline.plan.internal.node.Filter;
import dev.paceline.plan.internal.node.Join;
import dev.paceline.plan.internal.node.Limit;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.plan.internal.node.Project;
import dev.paceline.plan.internal.node.Recursion;
import dev.paceline.plan.internal.node.Scan;
import dev.paceline.plan.internal.node.Shared;
import dev.paceline.plan.internal.node.Sort;
import dev.paceline.plan.internal.node.UnionAll;
import dev.paceline.plan.internal.node.Values;
import dev.paceline.plan.internal.node.WorkingTable;
import dev.paceline.plan.internal.spill.Workspace;
import dev.paceline.plan.internal.window.Window;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.StorageLevel;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.lineage.Cancellation;
import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the nodes of one plan for one execution, and hands the intricate ones to their own
 * classes.
 */
final class Lowering {
  private final RddContext context;
  private final List<Literal> parameters;
  private final ExecutionSettings settings;
  private final @Nullable Analysis analysis;
  private final IdentityHashMap<Shared, Kept> shared = new IdentityHashMap<>();
  private final BroadcastRefusals refusals;
  private final IdentityHashMap<Window, Long> rankLimits = new IdentityHashMap<>();
  private final IdentityHashMap<Scan, TopScan> topScans = new IdentityHashMap<>();
  private final IdentityHashMap<Scan, Long> scanLimits = new IdentityHashMap<>();
  private @Nullable Literal now;

  private final Queue<Runnable> preparations = new ArrayDeque<>();
  private final Queue<Runnable> releases = new ConcurrentLinkedQueue<>();

  /** Set while the step of a recursion is lowered. */
  private @Nullable Round round;

  private record Kept(Rdd<Batch> rdd, Flow flow) {}

  private record Round(Lowering outer, WorkingTable table, Flow rows) {}

  Lowering(RddContext context, List<Literal> parameters, ExecutionSettings settings) {
    this(context, parameters, settings, null, new BroadcastRefusals());
  }

  Lowering(
      RddContext context,
      List<Literal> parameters,
      ExecutionSettings settings,
      @Nullable Analysis analysis,
      BroadcastRefusals refusals) {
    this.analysis = analysis;
    this.refusals = refusals;
    this.context = context;
    this.parameters = parameters;
    this.settings = settings;
  }

  RddContext context() {
    return context;
  }

  ExecutionSettings settings() {
    return settings;
  }

  BroadcastRefusals refusals() {
    return refusals;
  }

  /** A lowering of the same execution from the start, which knows of the refused broadcasts. */
  Lowering again() {
    return new Lowering(context, parameters, settings, analysis, refusals);
  }

  /** For an operator that holds rows, and that errors call by the given name. */
  Workspace.Owner owner(String name) {
    return new Workspace.Owner(name, analysis == null ? null : context.longAccumulator());
  }

  /** Adds work that runs jobs of its own, and must be done before the plan's RDD is computed. */
  void runFirst(Runnable preparation) {
    preparations.add(preparation);
  }

  /** Does that work, once. */
  void prepare() {
    while (!preparations.isEmpty()) {
      preparations.element().run();
      preparations.remove();
    }
  }

  /** Adds something to free when the execution ends, beside its shuffles and broadcasts. */
  void runLast(Runnable release) {
    releases.add(release);
  }

  /** Frees each of those once. Any thread may call it. */
  void release() {
    for (Runnable next = releases.poll(); next != null; next = releases.poll()) {
      next.run();
    }
  }

  /** A lowering for one round of a recursion, in which the working table has the given rows. */
  Lowering forRound(WorkingTable table, Flow rows) {
    Lowering inner = new Lowering(context, parameters, settings, null, refusals);
    inner.round = new Round(this, table, rows);
    return inner;
  }

  /** For a window that is about to be lowered, the last rank that a filter above it can keep. */
  Map<Window, Long> rankLimits() {
    return rankLimits;
  }

  /** For a scan that is about to be lowered, the ORDER BY and LIMIT that it feeds. */
  Map<Scan, TopScan> topScans() {
    return topScans;
  }

  /** For a scan of another database that is about to be lowered, how many rows are enough. */
  Map<Scan, Long> scanLimits() {
    return scanLimits;
  }

  /** Puts in parameters and the time of now(). Every expression of a node must pass here. */
  Expression bind(Expression expression) {
    if (round != null) {
      return round.outer().bind(expression);
    }
    if (!Expressions.contains(expression, this::variesByRun)) {
      return expression;
    }
    return Evaluator.fold(
        Expressions.rewrite(expression, node -> variesByRun(node) ? valueOf(node) : node));
  }

  private boolean variesByRun(Expression node) {
    return node instanceof Parameter
        ? !parameters.isEmpty()
        : Invocations.isCallOf(node, DateValues.class, "clock");
  }

  private Literal valueOf(Expression node) {
    if (node instanceof Parameter parameter) {
      return parameters.get(parameter.index());
    }
    if (now == null) {
      now = Invocations.literal(DataType.TIMESTAMP, DateValues.clock());
    }
    return now;
  }

  Flow lower(PlanNode node) {
    return lower(node, List.of());
  }

  /** Lowers a node, and applies the filters, which are on its output, as early as each can be. */
  Flow lower(PlanNode node, List<KeyFilter> filters) {
    Cancellation.checkpoint();
    Flow flow = dispatch(node, filters);
    return analysis == null ? flow : analysis.counted(flow);
  }

  private Flow dispatch(PlanNode node, List<KeyFilter> filters) {
    if (node instanceof Scan scan) {
      return ScanLowering.lower(this, scan, Literal.TRUE, filters);
    } else if (node instanceof Filter filter) {
      Expression condition = bind(filter.condition());
      WindowLowering.noteRankLimit(this, filter.input(), condition);
      return filter.input() instanceof Scan scan
          ? ScanLowering.lower(this, scan, condition, filters)
          : KeyFilter.apply(lower(filter.input(), filters), condition, List.of());
    } else if (node instanceof Project project) {
      return project(project, filters);
    } else if (node instanceof Join join) {
      return new JoinLowering(this, join).lower(filters);
    } else if (node instanceof Aggregate aggregate) {
      return AggregateLowering.lower(this, aggregate, filters);
    } else if (node instanceof UnionAll union) {
      return union(union, filters);
    }
    return KeyFilter.apply(lowerOpaque(node), Literal.TRUE, filters);
  }

  /** Lowers a node whose output could change if a filter were applied to its input. */
  private Flow lowerOpaque(PlanNode node) {
    if (node instanceof Values values) {
      return values(values);
    } else if (node instanceof Sort sort) {
      return SortLowering.sort(this, sort);
    } else if (node instanceof Limit limit) {
      return LimitLowering.lower(this, limit);
    } else if (node instanceof Window window) {
      return WindowLowering.lower(this, window);
    } else if (node instanceof AsofJoin join) {
      return AsofLowering.lower(this, join);
    } else if (node instanceof Unnest unnest) {
      return unnest(unnest);
    } else if (node instanceof Series series) {
      return SeriesLowering.lower(this, series);
    } else if (node instanceof Shared once) {
      return shared(once, false);
    } else if (node instanceof Recursion recursion) {
      return RecursionLowering.lower(this, recursion);
    } else if (node instanceof WorkingTable table && round != null) {
      return table.equals(round.table()) ? round.rows() : round.outer().lower(table);
    }
    throw new IllegalArgumentException("No lowering for " + node.getClass());
  }

  private Flow project(Project project, List<KeyFilter> filters) {
    List<Expression> expressions = project.expressions().stream().map(this::bind).toList();
    Flow input = lower(project.input(), KeyFilter.below(filters, expressions::get));
    Flow output = input.project(expressions, project.schema());
    List<Integer> computed =
        IntStream.range(0, expressions.size())
            .filter(i -> !(expressions.get(i) instanceof ColumnRef))
            .boxed()
            .toList();
    return computed.isEmpty()
        ? output
        : output.shownAs(
            () ->
                "Project "
                    + ExpressionText.list(
                        computed,
                        i -> input.sql().of(expressions.get(i)) + " AS " + output.sql().column(i)));
  }

  private Flow unnest(Unnest unnest) {
    List<Integer> lists = unnest.lists();
    Flow input = lower(unnest.input());
    return input
        .thenInOrder("unnest", (task, rows) -> Unnest.open(rows, lists))
        .giving(unnest.schema(), input.placement())
        .shownAs(() -> "Unnest " + ExpressionText.list(lists, input.sql()::column));
  }

  private Flow values(Values values) {
    Rdd<Batch> rdd =
        Primitives.source(
            context, "values", List.of(values.rows()), (task, batch) -> List.of(batch).iterator());
    return Flow.from(
        "read",
        rdd,
        values.schema(),
        Placement.unknown(1),
        Outline.of(() -> "Values, rows: " + values.rows().rowCount()));
  }

  private Flow union(UnionAll union, List<KeyFilter> filters) {
    List<Flow> inputs = union.inputs().stream().map(input -> lower(input, filters)).toList();
    Rdd<Batch> rdd = Primitives.union("union", inputs.stream().map(Flow::toRdd).toList());
    Outline outline = new Outline(() -> "Union all", inputs.stream().map(Flow::outline).toList());
    return Flow.from(
        "read", rdd, union.schema(), Placement.unknown(rdd.getNumPartitions()), outline);
  }

  private static boolean reads(PlanNode node, WorkingTable table) {
    return table.equals(node) || node.inputs().stream().anyMatch(input -> reads(input, table));
  }

  private Flow shared(Shared node, boolean acrossRounds) {
    if (round != null && !reads(node, round.table())) {
      return round.outer().shared(node, true);
    }
    Kept kept = shared.get(node);
    if (kept == null) {
      Flow input = lower(node.input());
      Rdd<Batch> rdd = Exchanges.keep(input, "rows of " + node.name());
      Outline outline = Outline.of(() -> "Shared " + node.name(), input.outline());
      kept =
          new Kept(
              rdd,
              Flow.from("read " + node.name(), rdd, input.schema(), input.placement(), outline));
      shared.put(node, kept);
    }
    // Each round is a job, and a job's shuffles end with it.
    if (acrossRounds && Primitives.lineage(kept.rdd).storage() == null) {
      runLast(kept.rdd.persist(StorageLevel.MEMORY_AND_DISK)::unpersist);
    }
    return kept.flow;
  }
}
