package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.error.ErrorCode;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.syntax.Limits;
import dev.paceline.sql.internal.validate.Direction;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.util.SqlShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites PIVOT as an aggregation with filters, and UNPIVOT as a join with the list of columns.
 */
final class Pivots {
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;
  private static final String CHOICE = "$choice";
  private static final String LABEL = "$label";

  private final Environment environment;
  private final Context context;
  private final SqlNode source;
  private final SqlCall marker;
  private final Scope scope;

  /** A column of a PIVOT: its name, and the condition for the rows that it takes. */
  private record Choice(String label, SqlNode test) {}

  private Pivots(SqlNode source, SqlCall marker, Environment environment) {
    this.environment = environment;
    this.context = environment.context();
    this.source = source;
    this.marker = marker;
    scope = Scope.of(environment, FromItems.resolve(source, List.of(), environment).columns());
  }

  /** The query itself, unless the dialect has marked it as one of the two. */
  static SqlSelect rewritten(SqlSelect query, Environment environment) {
    SqlNode first = query.getSelectList().get(0);
    if (!Marker.PIVOT.marks(first) && !Marker.UNPIVOT.marks(first)) {
      return query;
    }
    Pivots pivots = new Pivots(requireNonNull(query.getFrom()), (SqlCall) first, environment);
    return Marker.PIVOT.marks(first) ? pivots.pivot() : pivots.unpivot();
  }

  private SqlSelect pivot() {
    List<SqlCall> aggregates = parts(marker, Marker.NAMED);
    List<SqlNode> keys =
        parts(marker, Marker.KEY).stream().<SqlNode>map(key -> key.operand(0)).toList();
    if (keys.isEmpty()) {
      keys = otherColumns(Trees.names(marker));
    }
    List<SqlNode> items = new ArrayList<>(keys);
    for (Choice choice : choices(aggregates.size())) {
      for (SqlCall aggregate : aggregates) {
        String label =
            Stream.concat(Stream.of(choice.label()), aliasOf(aggregate).stream())
                .filter(part -> !part.isEmpty())
                .collect(joining("_"));
        items.add(named(filtered(aggregate.operand(0), choice.test()), label));
      }
    }
    if (items.isEmpty()) {
      throw context.invalid(
          "This PIVOT has no columns, as its table has no values to pivot on.", marker);
    }
    return select(items, source, null, keys.isEmpty() ? null : new SqlNodeList(keys, NOWHERE));
  }

  /** Every combination of one value from each axis. */
  private List<Choice> choices(int aggregates) {
    List<Choice> choices = List.of(new Choice("", SqlLiteral.createBoolean(true, NOWHERE)));
    for (SqlCall axis : parts(marker, Marker.AXIS)) {
      List<Choice> values = valuesOf(axis);
      if ((long) choices.size() * values.size() * aggregates > Limits.PIVOT_COLUMNS) {
        throw context.error(
            ErrorCode.LIMIT_EXCEEDED,
            "A PIVOT may make at most "
                + Limits.PIVOT_COLUMNS
                + " columns. List the values after IN.",
            axis);
      }
      choices =
          choices.stream()
              .flatMap(known -> values.stream().map(value -> both(known, value)))
              .toList();
    }
    return choices;
  }

  private static Choice both(Choice first, Choice second) {
    return first.label().isEmpty()
        ? second
        : new Choice(
            first.label() + "_" + second.label(),
            SqlStdOperatorTable.AND.createCall(NOWHERE, first.test(), second.test()));
  }

  private List<Choice> valuesOf(SqlCall axis) {
    SqlNode key = axis.operand(0);
    List<Choice> choices = new ArrayList<>();
    for (SqlCall value : parts(axis, Marker.NAMED)) {
      String label =
          aliasOf(value)
              .orElseGet(
                  () -> cells(value.operand(0)).stream().map(this::label).collect(joining("_")));
      choices.add(new Choice(label, equal(key, value.operand(0))));
    }
    if (choices.isEmpty()) {
      SqlNode query =
          axis.operandCount() > 1
              ? axis.operand(1)
              : select(List.of(named(key, LABEL)), source, null, null);
      for (String value : distinctValues(query, axis)) {
        choices.add(
            new Choice(
                spelled(value),
                equal(key, SqlLiteral.createCharString(value, key.getParserPosition()))));
      }
    }
    return choices;
  }

  /** As in DuckDB, they are in the order of their texts, and NULL gets no column. */
  private List<String> distinctValues(SqlNode query, SqlNode at) {
    int outerReads = environment.outerReads();
    Relation values = Queries.resolve(query, environment).firstColumns(1).distinct();
    if (environment.outerReads() != outerReads) {
      throw context.unsupported(
          "A PIVOT that reads the query around it needs its values listed after IN.", at);
    }
    Relation first =
        values
            .castTo(context, List.of(DataType.VARCHAR), at)
            .sorted(
                List.of(new Relation.Key(0, new Direction(false, false))),
                OptionalLong.empty(),
                OptionalLong.of(Limits.PIVOT_COLUMNS + 1));
    return context.run(first).stream()
        .map(Literal::value)
        .filter(Objects::nonNull)
        .map(String.class::cast)
        .toList();
  }

  /** The expression with the condition as a FILTER of each of its aggregates. */
  private SqlNode filtered(SqlNode value, SqlNode test) {
    SqlShuttle filters =
        new SqlShuttle() {
          @Override
          public @Nullable SqlNode visit(SqlCall call) {
            return isAggregate(call)
                ? SqlStdOperatorTable.FILTER.createCall(call.getParserPosition(), call, test)
                : call.isA(SqlKind.QUERY) ? call : super.visit(call);
          }
        };
    if (!Trees.contains(value, part -> part instanceof SqlCall call && isAggregate(call))) {
      throw context.invalid("A PIVOT computes aggregates, such as sum(x) or first(x).", value);
    }
    return requireNonNull(value.accept(filters));
  }

  private boolean isAggregate(SqlCall call) {
    boolean isCall =
        call.getOperator() instanceof SqlFunction
            || call.getKind() == SqlKind.FILTER
            || call.getKind() == SqlKind.WITHIN_GROUP;
    return isCall && ParsedCall.of(call).kind(context) == FunctionKind.AGGREGATE;
  }

  private SqlSelect unpivot() {
    List<SqlCall> measures = parts(marker, Marker.KEY);
    List<List<SqlNode>> choices = new ArrayList<>();
    List<SqlNode> labelRows = new ArrayList<>();
    List<SqlIdentifier> used = new ArrayList<>();
    for (SqlCall item : parts(marker, Marker.NAMED)) {
      for (SqlNode choice : expanded(item.operand(0))) {
        if (cells(choice).size() != measures.size()) {
          throw context.invalid(
              "Each item of an UNPIVOT needs as many columns as there are names for values.",
              choice);
        }
        List<SqlIdentifier> columns = Trees.names(choice);
        String label =
            aliasOf(item)
                .orElseGet(() -> columns.stream().map(this::spelling).collect(joining("_")));
        labelRows.add(
            SqlStdOperatorTable.ROW.createCall(
                NOWHERE, number(choices.size()), SqlLiteral.createCharString(label, NOWHERE)));
        choices.add(cells(choice));
        used.addAll(columns);
      }
    }
    List<SqlNode> items = new ArrayList<>(otherColumns(used));
    items.add(named(name(LABEL), Constants.text(marker.operand(0))));
    SqlNode present = SqlLiteral.createBoolean(true, NOWHERE);
    for (int measure = 0; measure < measures.size(); measure++) {
      SqlNode value = chosen(choices, measure, marker.getParserPosition());
      items.add(named(value, Constants.text(measures.get(measure).operand(0))));
      present =
          SqlStdOperatorTable.AND.createCall(
              NOWHERE, present, SqlStdOperatorTable.IS_NOT_NULL.createCall(NOWHERE, value));
    }
    SqlNode labels =
        SqlStdOperatorTable.AS.createCall(
            NOWHERE,
            SqlStdOperatorTable.VALUES.createCall(NOWHERE, labelRows),
            name("$labels"),
            name(CHOICE),
            name(LABEL));
    SqlNode from =
        new SqlJoin(
            NOWHERE,
            source,
            SqlLiteral.createBoolean(false, NOWHERE),
            JoinType.CROSS.symbol(NOWHERE),
            labels,
            JoinConditionType.NONE.symbol(NOWHERE),
            null);
    return select(items, from, marker.<SqlLiteral>operand(1).booleanValue() ? null : present, null);
  }

  private List<SqlNode> expanded(SqlNode item) {
    return Marker.COLUMNS.marks(item)
        ? Stars.chosen((SqlCall) item, scope).stream().map(column -> name(column.name())).toList()
        : List.of(item);
  }

  private String spelling(SqlIdentifier column) {
    return scope.columns().find(context, column).orElseThrow(() -> scope.unknown(column)).name();
  }

  private static SqlNode chosen(List<List<SqlNode>> choices, int measure, SqlParserPos position) {
    SqlNodeList whens = new SqlNodeList(NOWHERE);
    SqlNodeList thens = new SqlNodeList(NOWHERE);
    for (List<SqlNode> columns : choices) {
      whens.add(SqlStdOperatorTable.EQUALS.createCall(NOWHERE, name(CHOICE), number(whens.size())));
      thens.add(columns.get(measure));
    }
    return new SqlCase(position, null, whens, thens, SqlLiteral.createNull(NOWHERE));
  }

  private List<SqlNode> otherColumns(List<SqlIdentifier> used) {
    List<Columns.Entry> others = new ArrayList<>(scope.columns().star());
    used.forEach(name -> scope.columns().find(context, name).ifPresent(others::remove));
    return others.stream().map(column -> name(column.name())).toList();
  }

  private String label(SqlNode value) {
    return Constants.required(environment, value, "A value of PIVOT", UnaryOperator.identity())
        .map(Literal::value)
        .map(ValueText::format)
        .map(Pivots::spelled)
        .orElse("NULL");
  }

  private static String spelled(String value) {
    return value.isEmpty() ? "''" : value;
  }

  private static List<SqlCall> parts(SqlCall whole, Marker kind) {
    return whole.getOperandList().stream().filter(kind::marks).map(SqlCall.class::cast).toList();
  }

  private static Optional<String> aliasOf(SqlCall named) {
    return named.operandCount() > 1
        ? Optional.of(Constants.text(named.operand(1)))
        : Optional.empty();
  }

  private static List<SqlNode> cells(SqlNode value) {
    return value.getKind() == SqlKind.ROW ? ((SqlCall) value).getOperandList() : List.of(value);
  }

  private static SqlNode equal(SqlNode key, SqlNode value) {
    return SqlStdOperatorTable.IS_NOT_DISTINCT_FROM.createCall(
        value.getParserPosition(), key, value);
  }

  private static SqlSelect select(
      List<SqlNode> items, SqlNode from, @Nullable SqlNode where, @Nullable SqlNodeList keys) {
    return new SqlSelect(
        NOWHERE,
        null,
        new SqlNodeList(items, NOWHERE),
        from,
        where,
        keys,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  private static SqlNode named(SqlNode value, String name) {
    return SqlStdOperatorTable.AS.createCall(NOWHERE, value, name(name));
  }

  private static SqlNode name(String name) {
    return new SqlIdentifier(name, NOWHERE);
  }

  private static SqlNode number(int value) {
    return SqlLiteral.createExactNumeric(Integer.toString(value), NOWHERE);
  }
}
