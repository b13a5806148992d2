package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.plan.internal.function.FunctionKind;
import dev.paceline.plan.internal.function.FunctionRegistry;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.rel.ScalarOperator;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.TypeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlNode;

/**
 * Resolves calls by name: scalar functions, the dialect's markers, and operators spelled as calls.
 */
final class Functions {
  private static final Set<String> CHAINED = Set.of("||", "&", "|", "<<", ">>", "^", "**", "//");

  /** Up to here {@code a || b || c} has {@code a || b} in it, which may be a grouping key. */
  private static final int MAX_NESTED_PIECES = 8;

  private static final Pattern QUANTILE = Pattern.compile("quantile|percentile");
  private static final Pattern MONTHS = Pattern.compile("(?i)mon|quarter|year");

  private final Scope scope;
  private final Context context;
  private final Expressions expressions;

  Functions(Scope scope, Expressions expressions) {
    this.scope = scope;
    this.context = scope.context();
    this.expressions = expressions;
  }

  static ScalarOperator cast(DataType type) {
    return new ScalarOperator("cast", type, operands -> Casts.cast(operands.get(0), type));
  }

  SqlNode resolve(SqlCall call) {
    if (Marker.CAST.marks(call) || Marker.TRY_CAST.marks(call)) {
      return resolveCast(call);
    }
    if (Marker.INTERVAL.marks(call)) {
      return interval(call.operand(0));
    }
    if (Marker.PARAMETER.marks(call)) {
      int index = Integer.parseInt(Constants.text(call.operand(0)));
      return context.constant(
          context
              .inputs()
              .parameters()
              .<Expression>map(values -> values.get(index))
              .orElseGet(() -> new Parameter(index, DataType.NULL)),
          call);
    }
    if (Marker.OF_ROW.marks(call)) {
      String place = "a change to a table";
      return Trees.withoutUnnest(
          context, Trees.ofOneRow(context, expressions.resolve(call.operand(0)), place), place);
    }
    if (Marker.ALL.marks(call)) {
      throw context.invalid("ALL must be the only key of the query's GROUP BY or ORDER BY.", call);
    }
    if (Marker.COLUMNS.marks(call)) {
      return Stars.currentColumn(scope, call);
    }
    ParsedCall parsed = ParsedCall.of(call);
    FunctionKind kind = parsed.kind(context);
    if (kind != FunctionKind.SCALAR) {
      return overRows(parsed, kind);
    }
    if (parsed.hasClauses()) {
      throw context.invalid(
          parsed.name()
              + " is not an aggregate function, so it takes no DISTINCT, ORDER BY, FILTER or OVER.",
          call);
    }
    if (parsed.name().equals(TimeZones.FUNCTION)) {
      return TimeZones.resolve(scope, call);
    }
    return scalar(parsed.name(), call, expressions.resolveAll(parsed.arguments()));
  }

  /** A quantile for a list of fractions is the list of the quantiles. */
  private SqlNode overRows(ParsedCall call, FunctionKind kind) {
    int last = call.arguments().size() - 1;
    if (last >= 0
        && QUANTILE.matcher(call.name()).find()
        && ParsedCall.isCallOf(call.arguments().get(last), "list_value")) {
      List<SqlNode> quantiles = new ArrayList<>();
      for (SqlNode fraction : ((SqlCall) call.arguments().get(last)).getOperandList()) {
        List<SqlNode> arguments = new ArrayList<>(call.arguments());
        arguments.set(last, fraction);
        quantiles.add(overRows(call.with(call.name(), arguments), kind));
      }
      return context.call("list_value", call.place(), quantiles);
    }
    return call.window() == null
        ? Aggregates.resolve(scope, call, kind)
        : Windows.resolve(scope, call);
  }

  private SqlNode scalar(String name, SqlCall at, List<SqlNode> operands) {
    if (Unnests.givesRows(name)) {
      return Unnests.items(context, name, at, operands);
    }
    if (operands.isEmpty()) {
      return withoutArguments(name, at);
    }
    if (name.equals("age") && operands.size() == 1) {
      return context.call(name, at, List.of(withoutArguments("current_date", at), operands.get(0)));
    }
    if (name.equals("||") && operands.size() > MAX_NESTED_PIECES) {
      // Halving keeps a long chain shallow.
      int middle = operands.size() / 2;
      return context.call(
          name,
          at,
          List.of(
              scalar(name, at, operands.subList(0, middle)),
              scalar(name, at, operands.subList(middle, operands.size()))));
    }
    if (CHAINED.contains(name)) {
      return operands.stream()
          .reduce(
              (left, right) ->
                  context.call(name.equals("**") ? "^" : name, at, List.of(left, right)))
          .orElseThrow();
    }
    if (name.startsWith("!~")) {
      return context.not(scalar(name.substring(1), at, operands));
    }
    return switch (name) {
      case "~" -> context.call("regexp_matches", at, operands);
      case "~*" ->
          context.call(
              "regexp_matches",
              at,
              Stream.concat(operands.stream(), Stream.of(context.constant(Literal.of("i"), at)))
                  .toList());
      default -> context.call(name, at, operands);
    };
  }

  /** The clock is read once, so that all parts of a statement agree on the time. */
  private SqlNode withoutArguments(String name, SqlCall at) {
    Optional<String> aboutSession = ParsedCall.aboutSession(context, name);
    if (aboutSession.isPresent()) {
      return context.constant(Literal.of(aboutSession.get()), at);
    }
    DataType type = context.at(at, () -> context.inputs().functions().typeOf(name, List.of()));
    boolean readsClock =
        (Coercions.isMoment(type) || type.equals(DataType.TIME))
            && FunctionRegistry.builtIn().kindOf(name).isPresent();
    if (readsClock) {
      return context.constant(Casts.cast(context.now(), type), at);
    }
    SqlNode call = context.call(name, at, List.of());
    // No two calls of random() are the same expression.
    return Trees.isVolatile(call)
        ? context.call(ScalarOperator.unique(context.inputs().functions(), name), at, List.of())
        : call;
  }

  private SqlNode resolveCast(SqlCall call) {
    SqlText spelled = SqlText.of(Constants.text(call.operand(1)));
    DataType type = TypeNames.read(Cursor.over(spelled, Lexer.tokens(spelled)));
    SqlNode operand = call.operand(0);
    if (Marker.TRY_CAST.marks(call)) {
      ScalarOperator tryCast =
          new ScalarOperator("try_cast", type, operands -> Casts.tryCast(operands.get(0), type));
      return context.call(tryCast, call, List.of(expressions.resolve(operand)));
    }
    // There are several types of interval, and the text decides between them.
    if (type.equals(DataType.INTERVAL_MICROS) && operand instanceof SqlCharStringLiteral) {
      return interval(operand);
    }
    boolean mixed =
        type.equals(DataType.INTERVAL_MICROS)
            && Trees.contains(
                operand,
                part ->
                    part instanceof SqlCharStringLiteral
                        && MONTHS.matcher(Constants.text(part)).find());
    return context.call(
        cast(mixed ? MixedInterval.TYPE : type), call, List.of(expressions.resolve(operand)));
  }

  private SqlNode interval(SqlNode text) {
    return context.constant(context.at(text, () -> Casts.interval(Constants.text(text))), text);
  }
}
