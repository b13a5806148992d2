package dev.paceline.sql.internal.resolve;

import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.rel.UnnestOperator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;

/** Resolves the functions that give a row for each item of a list, in a select list or in FROM. */
final class Unnests {
  private static final String UNNEST = "unnest";

  /** Each with the function that makes its list. */
  private static final Map<String, String> SPLITS =
      Map.of("regexp_split_to_table", "regexp_split_to_array", "string_to_table", "string_split");

  private Unnests() {}

  static boolean givesRows(String function) {
    return function.equals(UNNEST) || SPLITS.containsKey(function);
  }

  static SqlNode items(Context context, String function, SqlNode at, List<SqlNode> arguments) {
    if (function.equals(UNNEST) && arguments.size() != 1) {
      throw context.invalid("Outside FROM, unnest takes one list.", at);
    }
    return context.call(UnnestOperator.ITEM, at, lists(context, function, at, arguments));
  }

  /** A series comes here if it reads a column or a sub-query, or has WITH ORDINALITY. */
  static Relation table(String function, SqlCall call, Environment environment) {
    Context context = environment.context();
    Scope scope = Scope.of(environment, Columns.NONE);
    List<SqlNode> arguments =
        call.getOperandList().stream()
            .filter(argument -> !Marker.ORDINALITY.marks(argument))
            .map(argument -> Trees.ofOneRow(context, scope.resolve(argument), "FROM"))
            .toList();
    List<SqlNode> lists = lists(context, function, call, arguments);
    if (lists.isEmpty()) {
      throw context.invalid("unnest takes one or more lists.", call);
    }
    List<SqlNode> values = new ArrayList<>();
    List<String> names = new ArrayList<>(Collections.nCopies(lists.size(), function));
    lists.forEach(list -> values.add(context.call(UnnestOperator.ITEM, call, List.of(list))));
    if (arguments.size() < call.operandCount()) {
      values.add(context.call(UnnestOperator.POSITION, call, lists.subList(0, 1)));
      names.add(UnnestOperator.POSITION.getName());
    }
    return Select.convert(From.none(context), values, names, null, null, null);
  }

  private static List<SqlNode> lists(
      Context context, String function, SqlNode at, List<SqlNode> arguments) {
    return function.equals(UNNEST)
        ? arguments
        : List.of(context.call(SPLITS.getOrDefault(function, function), at, arguments));
  }
}
