package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.time.DateValues;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.rel.Clusters;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.rel.ResolvedCall;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.validate.Block;
import dev.paceline.sql.internal.validate.Typing;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;

/**
 * What all parts of one query's text share. A view has a context of its own inside its reader's.
 *
 * @param openViews the views whose text is being read, outermost first
 * @param clock the one instant that the whole statement takes for now, once it has asked
 * @param ranQuery whether rows were read to resolve the statement
 */
record Context(
    SqlText source,
    QueryInputs inputs,
    RelOptCluster cluster,
    Typing typing,
    List<String> openViews,
    AtomicReference<@Nullable Expression> clock,
    AtomicBoolean ranQuery) {

  private static final RexBuilder REX = new RexBuilder(RelTypes.FACTORY);

  private static final ScalarOperator CONDITION =
      new ScalarOperator("condition", DataType.BOOLEAN, operands -> condition(operands.get(0)));

  static Context of(SqlText source, QueryInputs inputs) {
    RelOptCluster cluster = Clusters.create(REX);
    return new Context(
        source,
        inputs,
        cluster,
        new Typing(inputs.functions()),
        List.of(),
        new AtomicReference<>(),
        new AtomicBoolean());
  }

  Context inView(FoundTable.View view) {
    List<String> open = Stream.concat(openViews.stream(), Stream.of(view.name())).toList();
    return new Context(SqlText.of(view.query()), inputs, cluster, typing, open, clock, ranQuery);
  }

  Block newBlock() {
    return new Block(cluster, source, typing);
  }

  Expression now() {
    if (clock.get() == null) {
      clock.set(new Literal(DataType.TIMESTAMP, JavaValues.toDateTime(DateValues.clock())));
    }
    return requireNonNull(clock.get());
  }

  boolean isOneOff() {
    return clock.get() != null || ranQuery.get();
  }

  /** The first column of a query that reads nothing of the queries around it. */
  List<Literal> run(Relation relation) {
    ranQuery.set(true);
    Batch rows = inputs.runner().apply(ResolvedQuery.of(this, relation));
    DataType type = relation.types().get(0);
    return IntStream.range(0, rows.rowCount())
        .mapToObj(row -> new Literal(type, JavaValues.get(rows.column(0), type, row)))
        .toList();
  }

  /** A resolved call, at the place of {@code at}. */
  SqlNode call(SqlOperator operator, SqlNode at, List<SqlNode> operands) {
    ResolvedCall call = (ResolvedCall) operator.createCall(at.getParserPosition(), operands);
    if (call.depth() > Limits.EXPRESSION_DEPTH) {
      throw tooDeep(at);
    }
    if (call.size() > Limits.EXPRESSION_SIZE) {
      throw error(
          ErrorCode.LIMIT_EXCEEDED,
          "An expression may have at most " + Limits.EXPRESSION_SIZE + " parts.",
          at);
    }
    return call;
  }

  /** A call of a scalar function or an operator of the registry. */
  SqlNode call(String function, SqlNode at, List<SqlNode> operands) {
    return call(ScalarOperator.of(inputs.functions(), function), at, operands);
  }

  SqlNode constant(Expression value, SqlNode at) {
    return call(ScalarOperator.constant(value), at, List.of());
  }

  SqlNode not(SqlNode condition) {
    return call("not", condition, List.of(condition));
  }

  /** AND or OR of any number of conditions. */
  SqlNode connect(String connective, SqlNode at, List<SqlNode> conditions) {
    return conditions.isEmpty()
        ? constant(connective.equals("and") ? Literal.TRUE : Literal.FALSE, at)
        : call(connective, at, conditions);
  }

  /** A value as WHERE and its like want it. */
  SqlNode condition(SqlNode value) {
    return call(CONDITION, value, List.of(value));
  }

  private static Expression condition(Expression value) {
    DataType type = value.type();
    if (type.equals(DataType.BOOLEAN)
        || type.isNumeric()
        || Coercions.isUntyped(value)
        || Coercions.isQuoted(value)) {
      return Casts.cast(value, DataType.BOOLEAN);
    }
    throw new QueryException(
        ErrorCode.TYPE_MISMATCH,
        "A condition must be true or false, but this is " + type + ". Compare it with something.");
  }

  <T> T at(SqlNode node, Supplier<T> step) {
    return source.at(QueryParser.offsetOf(node), step);
  }

  QueryException error(ErrorCode code, String message, SqlNode at) {
    return source.error(code, message, QueryParser.offsetOf(at));
  }

  QueryException invalid(String message, SqlNode at) {
    return error(ErrorCode.INVALID_QUERY, message, at);
  }

  QueryException unsupported(String message, SqlNode at) {
    return error(ErrorCode.NOT_SUPPORTED, message, at);
  }

  QueryException tooDeep(SqlNode at) {
    return error(ErrorCode.LIMIT_EXCEEDED, Limits.tooDeep(), at);
  }
}
