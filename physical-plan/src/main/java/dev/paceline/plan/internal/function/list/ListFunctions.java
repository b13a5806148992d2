package dev.paceline.plan.internal.function.list;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.ValueText;
import dev.paceline.plan.internal.expr.Call;
import dev.paceline.plan.internal.expr.Case;
import dev.paceline.plan.internal.expr.Coalesce;
import dev.paceline.plan.internal.expr.ColumnRef;
import dev.paceline.plan.internal.expr.Comparison;
import dev.paceline.plan.internal.expr.Expression;
import dev.paceline.plan.internal.expr.IsNull;
import dev.paceline.plan.internal.expr.Literal;
import dev.paceline.plan.internal.expr.Logical;
import dev.paceline.plan.internal.expr.Not;
import dev.paceline.plan.internal.function.cast.Casts;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.function.support.Failures;
import dev.paceline.plan.internal.function.support.Invocations;
import dev.paceline.plan.internal.function.support.SqlFunction;
import dev.paceline.plan.internal.function.support.TextBuffer;
import dev.paceline.plan.internal.function.support.Utf8;
import dev.paceline.plan.internal.function.text.Edits;
import dev.paceline.plan.internal.runtime.Bound;
import dev.paceline.plan.internal.runtime.Scratch;
import dev.paceline.plan.internal.runtime.Text;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Functions of lists. Positions count from 1, or from the end if they are negative. */
public final class ListFunctions {
  private static final DataType UNTYPED = ListType.of(DataType.NULL);

  private ListFunctions() {}

  @SqlFunction(value = "list_value list_pack() -> LIST", doc = "The empty list; also `[]`.")
  @SqlFunction(
      value = "list_value list_pack(values ANY...) -> LIST",
      doc = "A list; also `[a, b]` and `ARRAY[a, b]`.")
  public static Expression of(List<Expression> values) {
    if (values.isEmpty()) {
      return Casts.zero(UNTYPED);
    }
    List<Expression> unified = Coercions.unify("A list", values);
    return Casts.repack(
        Edits.joinAll(unified.stream().map(ListType::item).toList()),
        ListType.of(unified.get(0).type()));
  }

  /** Null if any of the lists is. */
  public static Expression joined(List<Expression> lists) {
    List<Expression> unified = Coercions.unify("Joining lists", lists);
    return Casts.repack(
        Edits.joinAll(unified.stream().map(list -> Casts.repack(list, DataType.VARCHAR)).toList()),
        unified.get(0).type());
  }

  @SqlFunction(
      value = "list_concat array_concat array_cat list_cat(lists LIST...) -> LIST",
      doc = "The lists joined. NULL counts as empty.")
  public static Expression concat(List<Expression> lists) {
    return joined(
        lists.stream()
            .<Expression>map(list -> new Coalesce(List.of(list, Casts.zero(list.type()))))
            .toList());
  }

  @SqlFunction(
      value = "list_append array_append(list LIST, x ANY) -> LIST",
      doc = "The list and then x.")
  public static Expression append(Expression list, Expression value) {
    return concat(List.of(list, of(List.of(value))));
  }

  @SqlFunction(
      value = "list_prepend array_prepend(x ANY, list LIST) -> LIST",
      doc = "x and then the list.")
  public static Expression prepend(Expression value, Expression list) {
    return concat(List.of(of(List.of(value)), list));
  }

  @SqlFunction(
      value = "array_length cardinality(list LIST, dimension BIGINT = 1) -> BIGINT",
      doc = "The number of items; also `len(list)`.")
  public static long length(Text list, long dimension) {
    if (dimension != 1) {
      throw Failures.invalid("A list has only the dimension 1, not " + dimension + ".");
    }
    return ListType.length(list);
  }

  @SqlFunction(
      value = "list_extract list_element array_extract(list LIST, n BIGINT) -> the item's type",
      doc = "The nth item, or NULL; also `list[n]`.")
  @SqlFunction(
      value = "list_extract list_element array_extract(text VARCHAR, n BIGINT) -> VARCHAR",
      doc = "The nth character; also `text[n]`.")
  public static Expression extract(String name, Expression list, Expression position) {
    if (!ListType.is(list.type())) {
      return slice(name, list, position, position);
    }
    Expression item =
        Invocations.call(name, ListFunctions.class, "itemAt", DataType.VARCHAR, list, position);
    return ListType.value(item, ListType.elementOf(list.type()));
  }

  public static @Nullable Text itemAt(Text list, long position, @Scratch Text item) {
    return items(list, position, position, item).size() == 0 ? null : item;
  }

  @SqlFunction(
      value = "list_slice array_slice(list LIST, first BIGINT, last BIGINT) -> LIST",
      doc = "Some of the items; also `list[first:last]`.")
  @SqlFunction(
      value = "list_slice array_slice(text VARCHAR, first BIGINT, last BIGINT) -> VARCHAR",
      doc = "Some of the characters; also `text[first:last]`.")
  public static Expression slice(String name, Expression list, Expression first, Expression last) {
    return Invocations.call(
        name,
        ListFunctions.class,
        ListType.is(list.type()) ? "items" : "characters",
        list.type(),
        list,
        first,
        last);
  }

  public static Text items(Text list, long first, long last, @Scratch Text piece) {
    long length = (first < 0 || last < 0) ? ListType.length(list) : 0;
    long skipped = before(first, length);
    int from = skip(list, list.start(), skipped);
    return piece.view(list.bytes(), from, skip(list, from, through(last, length) - skipped));
  }

  public static Text characters(Text text, long first, long last, @Scratch Text piece) {
    long length = Utf8.length(text);
    long skipped = before(first, length);
    int from = Utf8.skip(text, text.start(), skipped);
    return piece.view(text.bytes(), from, Utf8.skip(text, from, through(last, length) - skipped));
  }

  private static long before(long first, long length) {
    return Math.max(0, first < 0 ? length + first : first - 1);
  }

  private static long through(long last, long length) {
    return Math.max(0, last < 0 ? length + last + 1 : last);
  }

  private static int skip(Text list, int from, long items) {
    int at = from;
    for (long skipped = 0; skipped < items && at < list.end(); skipped++) {
      at = ListType.endOfItem(list.bytes(), at);
    }
    return at;
  }

  @SqlFunction(
      value = "list_contains array_contains list_has array_has(list LIST, x ANY) -> BOOLEAN",
      doc = "Whether x is an item.")
  public static Expression contains(String name, Expression list, Expression value) {
    Expression unknown = Logical.or(List.of(new IsNull(list), new IsNull(value)));
    return Case.of(
        unknown,
        Literal.nullOf(DataType.BOOLEAN),
        new Not(new IsNull(position(name, list, value))));
  }

  @SqlFunction(
      value = "list_position array_position list_indexof(list LIST, x ANY) -> BIGINT",
      doc = "Where x first is, or NULL.")
  public static Expression position(String name, Expression list, Expression value) {
    // The value is compared as an item, so it has to be packed as the list's own items are.
    DataType element = ListType.elementOf(list.type());
    Expression common =
        Coercions.unify(name, List.of(new ColumnRef(0, element, true), value)).get(1);
    Expression typed = element.equals(DataType.NULL) ? common : Casts.tryCast(common, element);
    Expression exact =
        new Comparison(Comparison.Operator.NOT_DISTINCT, Casts.cast(typed, common.type()), common);
    Expression found =
        Invocations.call(
            name, ListFunctions.class, "find", DataType.BIGINT, list, ListType.item(typed));
    return typed.equals(common) ? found : Case.of(exact, found, Literal.nullOf(DataType.BIGINT));
  }

  public static @Nullable Long find(Text list, Text wanted, @Scratch Text item) {
    long position = 1;
    for (int at = list.start(); at < list.end(); at = item.end(), position++) {
      if (item.view(list.bytes(), at, ListType.endOfItem(list.bytes(), at)).sameAs(wanted)) {
        return position;
      }
    }
    return null;
  }

  @SqlFunction(
      value = "list_sort array_sort(list LIST) -> LIST",
      doc = "The items in ascending order, NULLs last.")
  @SqlFunction(
      value = "list_reverse array_reverse(list LIST) -> LIST",
      doc = "The items from the last to the first.")
  @SqlFunction(
      value = "list_distinct array_distinct(list LIST) -> LIST",
      doc = "Each value once, without NULLs.")
  public static Expression rearrange(String name, Expression list) {
    return Invocations.call(
        name, ListFunctions.class, name.substring("list_".length()), list.type(), list);
  }

  public static Text sort(Text list, @Scratch TextBuffer out) {
    out.clear();
    ListType.items(list).stream().sorted(Text::compare).forEachOrdered(out::append);
    return out.text();
  }

  public static Text reverse(Text list, @Scratch TextBuffer out) {
    List<Text> items = ListType.items(list);
    Collections.reverse(items);
    out.clear();
    items.forEach(out::append);
    return out.text();
  }

  public static Text distinct(Text list, @Scratch TextBuffer out) {
    Set<Text> seen = new TreeSet<>(Text::compare);
    out.clear();
    for (Text item : ListType.items(list)) {
      if (!ListType.isNull(item) && seen.add(item)) {
        out.append(item);
      }
    }
    return out.text();
  }

  @SqlFunction(
      value = "array_to_string(list LIST, separator VARCHAR) -> VARCHAR",
      doc = "The items that are not NULL, as one text.")
  public static Expression toText(String name, Expression list, Expression separator) {
    return Invocations.fold(
        new Call(
            name,
            Invocations.method(ListFunctions.class, "spell"),
            List.of(list, separator),
            List.of(ListType.elementOf(list.type())),
            DataType.VARCHAR,
            true));
  }

  public static Text spell(
      Text list, Text separator, @Bound DataType element, @Scratch TextBuffer out) {
    Text before = new Text();
    out.clear();
    for (Text item : ListType.items(list)) {
      Object value = ListType.toObject(item, element);
      if (value != null) {
        out.append(before).append(ValueText.format(value));
        before = separator;
      }
    }
    return out.text();
  }
}
