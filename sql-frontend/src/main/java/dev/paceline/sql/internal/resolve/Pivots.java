package dev.paceline.sql.internal.resolve;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.ValueText;
import dev.paceline.plan.internal.expr.Literal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlPivot;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnpivot;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites PIVOT as an aggregation with filters, and UNPIVOT as a join with the list of columns.
 */
final class Pivots {
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;
  private static final String CHOICE = "$choice";

  private Pivots() {}

  static SqlNode pivot(SqlPivot pivot, Environment environment) {
    List<SqlNode> used = new ArrayList<>(pivot.axisList);
    pivot.aggList.forEach(aggregate -> collectColumns(SqlUtil.stripAs(aggregate), used));
    List<SqlNode> keys = otherColumns(pivot.query, used, environment);
    List<SqlNode> items = new ArrayList<>(keys);
    for (SqlNode choice : pivot.inList) {
      List<SqlNode> values = (SqlNodeList) SqlUtil.stripAs(choice);
      SqlNode matches =
          SqlStdOperatorTable.IS_NOT_DISTINCT_FROM.createCall(
              choice.getParserPosition(), row(pivot.axisList), row(values));
      String label =
          aliasOf(choice)
              .orElseGet(
                  () ->
                      values.stream()
                          .map(value -> label(value, environment))
                          .collect(joining("_")));
      for (SqlNode aggregate : pivot.aggList) {
        ParsedCall call = ParsedCall.of((SqlCall) SqlUtil.stripAs(aggregate));
        if (call.filter() != null) {
          throw environment.context().unsupported("FILTER is not supported in PIVOT.", aggregate);
        }
        Optional<String> suffix =
            aliasOf(aggregate)
                .or(() -> Optional.of(call.name()).filter(name -> pivot.aggList.size() > 1));
        items.add(
            named(
                SqlStdOperatorTable.FILTER.createCall(NOWHERE, SqlUtil.stripAs(aggregate), matches),
                label + suffix.map(name -> "_" + name).orElse("")));
      }
    }
    return select(items, pivot.query, null, keys.isEmpty() ? null : new SqlNodeList(keys, NOWHERE));
  }

  static SqlNode unpivot(SqlUnpivot unpivot, Environment environment) {
    Context context = environment.context();
    List<List<SqlNode>> choices = new ArrayList<>();
    List<SqlNode> labelRows = new ArrayList<>();
    for (SqlNode choice : unpivot.inList) {
      SqlNodeList columns = (SqlNodeList) SqlUtil.stripAs(choice);
      if (columns.size() != unpivot.measureList.size() || unpivot.axisList.size() != 1) {
        throw context.invalid(
            "UNPIVOT takes one name after FOR, and as many columns in each item as before FOR.",
            choice);
      }
      SqlNode label =
          choice.getKind() == SqlKind.AS
              ? ((SqlCall) choice).<SqlNodeList>operand(1).get(0)
              : SqlLiteral.createCharString(
                  String.join("_", SqlIdentifier.simpleNames(columns)), NOWHERE);
      labelRows.add(SqlStdOperatorTable.ROW.createCall(NOWHERE, number(choices.size()), label));
      choices.add(columns);
    }

    List<SqlNode> items =
        new ArrayList<>(
            otherColumns(
                unpivot.query, choices.stream().flatMap(List::stream).toList(), environment));
    items.add(named(name("$label"), unpivot.axisList.get(0).toString()));
    SqlNode present = SqlLiteral.createBoolean(unpivot.includeNulls, NOWHERE);
    for (int measure = 0; measure < unpivot.measureList.size(); measure++) {
      SqlNode value = chosen(choices, measure, unpivot.getParserPosition());
      items.add(named(value, unpivot.measureList.get(measure).toString()));
      present =
          SqlStdOperatorTable.OR.createCall(
              NOWHERE, present, SqlStdOperatorTable.IS_NOT_NULL.createCall(NOWHERE, value));
    }
    SqlNode labels =
        SqlStdOperatorTable.AS.createCall(
            NOWHERE,
            SqlStdOperatorTable.VALUES.createCall(NOWHERE, labelRows),
            name("$labels"),
            name(CHOICE),
            name("$label"));
    SqlNode from =
        new SqlJoin(
            NOWHERE,
            unpivot.query,
            SqlLiteral.createBoolean(false, NOWHERE),
            JoinType.CROSS.symbol(NOWHERE),
            labels,
            JoinConditionType.NONE.symbol(NOWHERE),
            null);
    return select(items, from, present, null);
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

  private static List<SqlNode> otherColumns(
      SqlNode query, List<SqlNode> used, Environment environment) {
    Context context = environment.context();
    Columns columns =
        From.of(context.newBlock(), Queries.resolve(query, environment), "").columns();
    List<Columns.Entry> others = new ArrayList<>(columns.entries());
    used.forEach(name -> columns.find(context, (SqlIdentifier) name).ifPresent(others::remove));
    return others.stream().<SqlNode>map(column -> name(column.name())).toList();
  }

  private static void collectColumns(@Nullable SqlNode parsed, List<SqlNode> columns) {
    if (parsed instanceof SqlIdentifier) {
      columns.add(parsed);
    } else if (parsed instanceof SqlNodeList list) {
      list.forEach(item -> collectColumns(item, columns));
    } else if (parsed instanceof SqlCall call) {
      call.getOperandList().forEach(operand -> collectColumns(operand, columns));
    }
  }

  private static String label(SqlNode value, Environment environment) {
    return Constants.required(environment, value, "A value of PIVOT", UnaryOperator.identity())
        .map(Literal::value)
        .map(ValueText::format)
        .map(text -> text.isEmpty() ? "''" : text)
        .orElse("NULL");
  }

  private static Optional<String> aliasOf(SqlNode item) {
    return item.getKind() == SqlKind.AS
        ? Optional.of(((SqlCall) item).operand(1).toString())
        : Optional.empty();
  }

  private static SqlNode select(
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

  private static SqlNode row(List<SqlNode> values) {
    return SqlStdOperatorTable.ROW.createCall(NOWHERE, values);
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
