package dev.paceline.sql.internal.resolve;

import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.syntax.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlUtil;
import org.jspecify.annotations.Nullable;

/** The values that a SELECT computes: its list, and then what only its later clauses need. */
final class Outputs {
  /** A value with its name; {@code parsed} is absent for a column of a star. */
  record Item(String name, SqlNode value, @Nullable SqlNode parsed) {}

  private final Context context;
  private final List<Item> items = new ArrayList<>();
  private final Map<String, SqlNode> aliases = new HashMap<>();
  private final IdentityHashMap<SqlNode, String> volatileAliases = new IdentityHashMap<>();
  private int listed;

  Outputs(Context context) {
    this.context = context;
  }

  /** Grows with the list, so that an item can use the aliases before it. */
  Map<String, SqlNode> aliases() {
    return aliases;
  }

  void list(SqlNode parsed, Scope scope) {
    if (Marker.STAR.marks(parsed)) {
      Stars.expand((SqlCall) parsed, scope).forEach(this::list);
      return;
    }
    SqlNode expression = SqlUtil.stripAs(parsed);
    Optional<SqlNode> columns = Trees.find(expression, Marker.COLUMNS::marks);
    if (columns.isPresent()) {
      Stars.forEachColumn((SqlCall) parsed, (SqlCall) columns.get(), scope).forEach(this::list);
      return;
    }
    SqlNode value = withoutVolatileAlias(scope.resolve(expression), parsed);
    if (parsed instanceof SqlIdentifier reference) {
      String typed = reference.names.get(reference.names.size() - 1);
      list(new Item(spelling(reference, scope).orElse(typed), value, expression));
      aliases.putIfAbsent(Names.key(typed), value);
    } else {
      String alias = ((SqlCall) parsed).<SqlIdentifier>operand(1).getSimple();
      list(new Item(alias, value, expression));
      aliases.put(Names.key(alias), value);
      if (Trees.findOutside(value, Trees::isAggregate, Trees::isVolatile).isPresent()) {
        volatileAliases.put(value, alias);
      }
    }
  }

  /** Once rows are grouped by a volatile value, each group has just one. */
  void groupedBy(List<SqlNode> keys) {
    if (!volatileAliases.isEmpty()) {
      volatileAliases.keySet().removeIf(value -> GroupKeys.hasKey(keys, value));
    }
  }

  /** An alias is written out where it is used, so one of random() would get a second value. */
  SqlNode withoutVolatileAlias(SqlNode value, SqlNode at) {
    Optional<SqlNode> use =
        volatileAliases.isEmpty()
            ? Optional.empty()
            : Trees.find(value, volatileAliases::containsKey);
    if (use.isPresent()) {
      throw context.unsupported(
          "\"%s\" has another value each time, so it cannot be used again here. Select it in a sub-query."
              .formatted(volatileAliases.get(use.get())),
          at);
    }
    return value;
  }

  void list(Item item) {
    items.add(item);
    listed++;
  }

  /** A column keeps the case that its table gives it, but one found loosely is named as typed. */
  private Optional<String> spelling(SqlIdentifier reference, Scope scope) {
    return scope.columns().find(context, reference, false).map(Columns.Entry::name);
  }

  List<Item> listed() {
    return items.subList(0, listed);
  }

  List<Item> all() {
    return items;
  }

  /** The item that a number such as the 2 of ORDER BY 2 stands for. */
  OptionalInt byPosition(SqlNode parsed, String clause) {
    if (!(parsed instanceof SqlNumericLiteral number && number.isInteger())) {
      return OptionalInt.empty();
    }
    BigDecimal position = number.getValueAs(BigDecimal.class);
    if (position.signum() <= 0 || position.compareTo(BigDecimal.valueOf(listed)) > 0) {
      throw context.invalid(
          "%s %s names no column: the select list has %d.".formatted(clause, position, listed),
          parsed);
    }
    return OptionalInt.of(position.intValue() - 1);
  }

  /** The item that is spelled the same. Two resolutions of one sub-query would not be equal. */
  OptionalInt bySpelling(SqlNode parsed) {
    return first(
        listed,
        item ->
            parsed instanceof SqlCall
                && item.parsed() != null
                && Trees.same(item.parsed(), parsed));
  }

  /**
   * The value for a key of ORDER BY or DISTINCT ON, where a bare name is first of all an item's.
   */
  int key(SqlNode parsed, String clause, Scope scope) {
    OptionalInt item =
        parsed instanceof SqlIdentifier name ? byName(name) : byPosition(parsed, clause);
    item = item.isPresent() ? item : bySpelling(parsed);
    return item.orElseGet(() -> indexOf(withoutVolatileAlias(scope.resolve(parsed), parsed)));
  }

  /** Finds a resolved value, or adds it after the list. */
  int indexOf(SqlNode value) {
    OptionalInt known = first(items.size(), item -> Trees.same(item.value(), value));
    if (known.isEmpty()) {
      items.add(new Item("key", value, null));
    }
    return known.orElse(items.size() - 1);
  }

  private OptionalInt byName(SqlIdentifier name) {
    if (!name.isSimple()) {
      return OptionalInt.empty();
    }
    SqlNode alias = aliases.get(Names.key(name.getSimple()));
    return first(
        listed,
        item ->
            alias == null
                ? item.name().equalsIgnoreCase(name.getSimple())
                : Trees.same(item.value(), alias));
  }

  private OptionalInt first(int count, Predicate<Item> test) {
    return IntStream.range(0, count).filter(index -> test.test(items.get(index))).findFirst();
  }
}
