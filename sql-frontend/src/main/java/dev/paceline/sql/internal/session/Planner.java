package dev.paceline.sql.internal.session;

import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.sql.internal.optimizer.Optimizer;
import dev.paceline.sql.internal.optimizer.translate.LiftedFilters;
import dev.paceline.sql.internal.resolve.QueryConstants;
import dev.paceline.sql.internal.resolve.QueryConstants.Blank;
import dev.paceline.sql.internal.resolve.QueryTemplate;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Plans one query with as little work as earlier ones leave to do.
 *
 * <ol>
 *   <li>The same text with the same parameters gets the same plan.
 *   <li>A query that differs from earlier ones only in the constants of its conditions is not
 *       parsed or validated. If it reads one table, it shares their plan too.
 *   <li>If it reads several, it is optimised for its own values, on which the best join order
 *       depends.
 * </ol>
 *
 * <p>The first query of its outline is planned as written, so one that never recurs pays nothing.
 */
final class Planner {
  private record Exact(PlanNode plan) {}

  /** The blanks are not known until a second query has the outline. */
  private record Outline(@Nullable List<Blank> blanks) {}

  /** A plan for whatever values its filters admit. */
  private record Generic(PlanNode plan, LiftedFilters filters) {}

  private static final class Shape {
    final ResolvedQuery query;
    final boolean readsOneTable;
    volatile @Nullable Generic generic;

    Shape(ResolvedQuery query) {
      this.query = query;
      readsOneTable = LiftedFilters.suit(query.rel());
    }
  }

  private final Job job;
  private final List<Token> query;
  private final PlanCache cache;
  private final PlanCache.Dialect dialect;
  private final long characters;
  private final List<Object> text;
  private final QueryConstants constants;

  Planner(Job job, List<Token> query, List<Literal> parameters, PlanCache.Dialect dialect) {
    this.job = job;
    this.query = query;
    this.dialect = dialect;
    cache = job.session().engine().plans();
    String sql = job.source().spanning(query);
    text = List.of(sql, parameters);
    long length = sql.length();
    for (Literal parameter : parameters) {
      length += parameter.value() instanceof String value ? value.length() : 0;
    }
    characters = length;
    constants = new QueryConstants(job.source(), query, parameters);
  }

  BoundPlan plan() {
    Optional<Exact> exact = find(Exact.class, text);
    if (exact.isPresent()) {
      return new BoundPlan(exact.get().plan());
    }
    if (!constants.canVary()) {
      return asWritten(job.resolve(query));
    }
    List<Object> outline = constants.outline();
    Optional<Outline> known = find(Outline.class, outline);
    Optional<BoundPlan> shared = known.flatMap(seen -> byShape(outline, seen.blanks()));
    if (shared.isPresent()) {
      return shared.get();
    }
    ResolvedQuery resolved = job.resolve(query);
    if (known.isEmpty() && !resolved.oneOff()) {
      noteOutline(outline, null);
    }
    return asWritten(resolved);
  }

  private BoundPlan asWritten(ResolvedQuery resolved) {
    PlanNode plan = job.optimize(resolved);
    return resolved.oneOff() ? new BoundPlan(plan) : remembered(plan);
  }

  private BoundPlan remembered(PlanNode plan) {
    keep(text, new Exact(plan));
    return new BoundPlan(plan);
  }

  private Optional<BoundPlan> byShape(List<Object> outline, @Nullable List<Blank> blanks) {
    if (blanks != null) {
      Optional<List<Literal>> values = constants.valuesOf(blanks);
      Optional<Shape> shape =
          values.flatMap(given -> find(Shape.class, constants.shape(blanks, given)));
      if (shape.isPresent()) {
        return fill(shape.get(), values.orElseThrow());
      }
    }
    Optional<QueryTemplate> template = job.template(query, constants);
    if (template.isEmpty() || template.get().query().oneOff()) {
      return Optional.empty();
    }
    List<Blank> found = template.get().blanks();
    List<Literal> values = constants.valuesOf(found).orElseThrow();
    Shape shape = new Shape(template.get().query());
    noteOutline(outline, found);
    keep(constants.shape(found, values), shape);
    return fill(shape, values);
  }

  /** Empty if the values do not fit their places. Planning the text then says which, and where. */
  private Optional<BoundPlan> fill(Shape shape, List<Literal> values) {
    try {
      return Optional.of(
          shape.readsOneTable
              ? generic(shape, values)
              : remembered(optimize(shape.query, values, null)));
    } catch (QueryException misfit) {
      return Optional.empty();
    }
  }

  private BoundPlan generic(Shape shape, List<Literal> values) {
    Generic known = shape.generic;
    if (known != null) {
      Optional<List<Literal>> arguments = known.filters().argumentsFor(values);
      if (arguments.isPresent()) {
        return new BoundPlan(known.plan(), arguments.get());
      }
    }
    LiftedFilters filters = new LiftedFilters();
    PlanNode plan = optimize(shape.query, values, filters);
    shape.generic = new Generic(plan, filters);
    return new BoundPlan(plan, filters.firstArguments());
  }

  private PlanNode optimize(
      ResolvedQuery template, List<Literal> values, @Nullable LiftedFilters filters) {
    return Optimizer.plan(
        template.rel(), template.names(), job.optimizerOptions(), values, filters);
  }

  private <T> Optional<T> find(Class<T> kind, List<Object> key) {
    return cache.find(kind, key, dialect, job::table);
  }

  private void keep(List<Object> key, Object value) {
    cache.put(value, key, dialect, job.tables(), characters);
  }

  /**
   * It has no tables to check: a path is a constant, so queries of one outline read different ones.
   */
  private void noteOutline(List<Object> key, @Nullable List<Blank> blanks) {
    cache.put(new Outline(blanks), key, dialect, Map.of(), characters);
  }
}
