package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.lower.Execution;
import dev.paceline.plan.internal.node.PlanNode;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.settings.Setting;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.syntax.Names;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sends each kind of statement to the code that runs it. */
final class Statements {
  private static final Schema PLAN = Listings.text("plan");

  private Statements() {}

  static Result run(Job job, Statement statement) {
    if (statement instanceof Statement.Query query) {
      BoundPlan bound = job.plan(query.tokens());
      return Result.ofBatches(job, bound.plan().schema(), job.start(bound));
    }
    if (statement instanceof Statement.Reading reading) {
      return Result.ofRows(job, schemaOf(reading), rows(job, reading));
    }
    return Result.ofCount(job, change(job, statement));
  }

  static Signature signature(Job job, Statement statement) {
    int count = Parameters.count(job.source());
    Optional<ResolvedQuery> query = Optional.empty();
    Optional<Schema> result = Optional.empty();
    if (statement instanceof Statement.Query select) {
      query = Optional.of(job.resolve(select.tokens()));
      result = query.map(ResolvedQuery::schema);
    } else if (statement instanceof Statement.Reading reading) {
      result = Optional.of(schemaOf(reading));
    } else if (count > 0) {
      query = new Changes(job).queryOf(statement);
    }
    IntFunction<DataType> types =
        query.map(ResolvedQuery::parameterTypes).orElse(index -> DataType.NULL);
    return new Signature(result, IntStream.range(0, count).mapToObj(types).toList());
  }

  private static Schema schemaOf(Statement.Reading statement) {
    if (statement instanceof Statement.Show show) {
      return Listings.schemaOf(show.listing());
    }
    if (statement instanceof Statement.ShowSetting show) {
      return Listings.text(Names.key(show.name().text()));
    }
    if (statement instanceof Statement.Explain) {
      return PLAN;
    }
    return statement instanceof Statement.Describe ? Descriptions.SCHEMA : Summaries.SCHEMA;
  }

  private static List<? extends List<? extends @Nullable Object>> rows(
      Job job, Statement.Reading statement) {
    if (statement instanceof Statement.Show show) {
      return Listings.rows(job, show.listing());
    }
    if (statement instanceof Statement.ShowSetting show) {
      return List.of(List.of(job.about(show.name(), () -> job.session().get(show.name().text()))));
    }
    if (statement instanceof Statement.Explain explain) {
      PlanNode plan = job.optimize(job.resolve(explain.query()));
      String text =
          explain.analyze()
              ? Execution.analyze(
                  job.session().engine().context(), plan, List.of(), job.executionSettings(plan))
              : job.lower(new BoundPlan(plan)).explain();
      return text.lines().map(List::of).toList();
    }
    return statement instanceof Statement.Describe describe
        ? Descriptions.rows(job, describe)
        : Summaries.rows(job, ((Statement.Summarize) statement).query());
  }

  /** Returns the number of rows written. */
  private static long change(Job job, Statement statement) {
    if (statement instanceof Statement.Insert insert) {
      return new Changes(job).insert(insert);
    }
    if (statement instanceof Statement.Update update) {
      return new Changes(job).update(update);
    }
    if (statement instanceof Statement.Delete delete) {
      return new Changes(job).delete(delete);
    }
    if (statement instanceof Statement.CopyFrom copy) {
      return Imports.copy(job, copy);
    }
    if (statement instanceof Statement.CopyTo copy) {
      return Exports.copy(job, copy);
    }
    if (statement instanceof Statement.CreateTableAs create) {
      return new Definitions(job).createTableAs(create);
    }
    Session session = job.session();
    if (statement instanceof Statement.Assign assign) {
      Setting<?> setting = job.about(assign.name(), () -> Setting.named(assign.name().text()));
      session.set(
          setting.name(),
          assign.value().orElseGet(() -> session.engine().initialSettings().text(setting)));
    } else if (statement instanceof Statement.Kill kill) {
      session.engine().queries().kill(session.access(), kill.queryId().text());
    } else if (statement instanceof Statement.Ignored ignored) {
      ignored.warnings().forEach(job::warn);
    } else {
      new Definitions(job).run(statement);
    }
    return 0;
  }
}
