package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.validate.Block;
import dev.paceline.sql.internal.validate.Direction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWindow;
import org.jspecify.annotations.Nullable;

/**
 * Resolves one SELECT. Calcite converts it as far as HAVING and the select list, to which the keys
 * of the later clauses are added; QUALIFY, DISTINCT, ORDER BY and LIMIT then work on its columns.
 */
final class Select {
  private final Context context;
  private final From from;
  private final Outputs outputs;
  private final Scope scope;
  private @Nullable SqlNode where;
  private @Nullable SqlNodeList groupKeys;
  private @Nullable SqlNode having;
  private OptionalInt qualify = OptionalInt.empty();
  private boolean distinct;
  private List<Integer> distinctOn = List.of();

  private Select(From from, Map<String, SqlWindow> windows, Environment environment) {
    this.context = environment.context();
    this.from = from;
    this.outputs = new Outputs(context);
    this.scope =
        new Scope(environment, from.columns(), outputs.aliases(), windows, column -> false);
  }

  static Relation resolve(SqlSelect parsed, Ordering ordering, Environment environment) {
    List<SqlNode> hints = parsed.getSelectList().stream().filter(Marker.HINT::marks).toList();
    From from = FromItems.resolve(parsed.getFrom(), hints, environment);
    Select select = new Select(from, windows(parsed, environment.context()), environment);
    return select.finish(select.clauses(parsed), ordering);
  }

  /** Orders and limits the result of a query that is not a SELECT. */
  static Relation ordered(Relation input, SqlNode at, Ordering ordering, Environment environment) {
    Select select =
        new Select(From.of(environment.context().newBlock(), input, ""), Map.of(), environment);
    List<Columns.Entry> columns = select.from.columns().entries();
    for (int i = 0; i < columns.size(); i++) {
      select.outputs.list(
          new Outputs.Item(
              input.names().get(i), columns.get(i).at(at), firstSpelling(at, i, columns.size())));
    }
    return select.finish(select.scope, ordering);
  }

  /** Validates and converts resolved clauses. */
  static Relation convert(
      From from,
      List<SqlNode> values,
      List<String> names,
      @Nullable SqlNode where,
      @Nullable SqlNodeList groupKeys,
      @Nullable SqlNode having) {
    Block block = from.block();
    RelNode rows = block.rows(from.tree(), where);
    boolean grouped =
        groupKeys != null
            || having != null
            || values.stream().anyMatch(value -> Trees.contains(value, Trees::isAggregate));
    return new Relation(
        grouped
            ? block.aggregate(rows, values, names, groupKeys, having)
            : block.project(rows, values, names),
        names);
  }

  /** After a union, a key of ORDER BY may repeat an expression of the first select list. */
  private static @Nullable SqlNode firstSpelling(SqlNode query, int column, int columns) {
    SqlNode first = query;
    while (first.isA(SqlKind.SET_QUERY)) {
      first = ((SqlCall) first).operand(0);
    }
    return (first instanceof SqlSelect select && select.getSelectList().size() == columns)
        ? SqlUtil.stripAs(select.getSelectList().get(column))
        : null;
  }

  private static Map<String, SqlWindow> windows(SqlSelect parsed, Context context) {
    Map<String, SqlWindow> windows = new HashMap<>();
    for (SqlNode node : parsed.getWindowList()) {
      SqlIdentifier name = requireNonNull(((SqlWindow) node).getDeclName());
      if (windows.put(Names.key(name.getSimple()), (SqlWindow) node) != null) {
        throw context.invalid("The window \"" + name.getSimple() + "\" is defined twice.", name);
      }
    }
    return windows;
  }

  /** Resolves all clauses before ORDER BY, and returns the scope of those that follow grouping. */
  private Scope clauses(SqlSelect parsed) {
    List<SqlNode> distinctKeys = List.of();
    for (SqlNode item : parsed.getSelectList()) {
      if (Marker.DISTINCT_ON.marks(item)) {
        distinctKeys = ((SqlCall) item).getOperandList();
      } else if (!Marker.HINT.marks(item)) {
        outputs.list(item, scope);
      }
    }
    if (outputs.listed().isEmpty()) {
      throw context.invalid("EXCLUDE leaves no column.", parsed);
    }
    if (parsed.getWhere() != null) {
      SqlNode condition =
          outputs.withoutVolatileAlias(
              Stars.forAllColumns(parsed.getWhere(), scope), parsed.getWhere());
      where = context.condition(Trees.ofOneRow(context, condition, "WHERE"));
    }
    if (parsed.getGroup() != null) {
      groupKeys = GroupKeys.resolve(parsed.getGroup(), scope, outputs);
    }

    if (groupKeys != null) {
      outputs.groupedBy(groupKeys);
    }
    boolean grouped =
        groupKeys != null
            || parsed.getHaving() != null
            || outputs.listed().stream()
                .anyMatch(item -> Trees.contains(item.value(), Trees::isAggregate));
    Scope later = scope.hiding(column -> grouped && !isInGroupKey(column));
    if (parsed.getHaving() != null) {
      having = Trees.withoutWindows(context, condition(parsed.getHaving(), later), "HAVING");
    }
    if (parsed.getQualify() != null) {
      qualify = OptionalInt.of(outputs.indexOf(condition(parsed.getQualify(), later)));
    }
    distinct = parsed.isDistinct();
    distinctOn =
        distinctKeys.stream()
            .map(key -> outputs.key(key, "DISTINCT ON", later))
            .distinct()
            .toList();
    return later;
  }

  private SqlNode condition(SqlNode parsed, Scope later) {
    return context.condition(outputs.withoutVolatileAlias(later.resolve(parsed), parsed));
  }

  private boolean isInGroupKey(Columns.Entry column) {
    return groupKeys != null && GroupKeys.hasKey(groupKeys, column.value());
  }

  private Relation finish(Scope later, Ordering ordering) {
    int listed = outputs.listed().size();
    List<Relation.Key> order = new ArrayList<>();
    for (SqlNode item : ordering.keys()) {
      SqlNode key = Direction.keyOf(item);
      IntStream columns =
          (Marker.ALL.marks(key) && ordering.keys().size() == 1)
              ? IntStream.range(0, listed)
              : IntStream.of(outputs.key(key, "ORDER BY", later));
      columns.forEach(column -> order.add(new Relation.Key(column, Direction.of(item))));
    }

    List<Outputs.Item> items = outputs.all();
    Relation relation =
        convert(
            from,
            items.stream().map(Outputs.Item::value).toList(),
            items.stream().map(Outputs.Item::name).toList(),
            where,
            groupKeys,
            having);
    if (qualify.isPresent()) {
      relation = relation.where(qualify.getAsInt());
    }
    if (distinct && order.stream().allMatch(key -> key.column() < listed)) {
      relation = relation.firstColumns(listed).distinct();
    } else if (distinct || !distinctOn.isEmpty()) {
      relation =
          relation.firstOfEach(
              context, distinct ? IntStream.range(0, listed).boxed().toList() : distinctOn, order);
    }
    OptionalLong limit = ordering.limit();
    if (ordering.withTies()) {
      relation =
          relation.firstWithTies(
              context,
              order,
              LongMath.saturatedAdd(ordering.offset().orElse(0), limit.orElseThrow()));
      limit = OptionalLong.empty();
    }
    return relation.sorted(order, ordering.offset(), limit).firstColumns(listed);
  }
}
