package dev.paceline.sql.internal.resolve;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.syntax.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/** The columns of a FROM clause, or of a part of one, in the order of {@code *}. */
final class Columns {
  static final Columns NONE = new Columns(List.of());

  /** How a column can be reached. */
  enum Reach {
    EVERY_WAY,
    /** Only with its table's name: USING has merged it with another column. */
    QUALIFIED,
    /** Only by name, as it is another name for a column that {@code *} gives. */
    SYNONYM
  }

  /** A column; {@code table} is empty if its table has no name. */
  record Entry(String table, String name, SqlNode value, DataType type, Reach reach) {
    SqlNode at(SqlNode place) {
      return value.clone(place.getParserPosition());
    }

    Entry onlyQualified() {
      return new Entry(table, name, value, type, Reach.QUALIFIED);
    }

    boolean isIn(String otherTable) {
      return table.equalsIgnoreCase(otherTable);
    }

    String qualifiedName() {
      return table.isEmpty() ? Names.quoted(name) : table + "." + Names.quoted(name);
    }
  }

  private final List<Entry> entries;
  private final Map<String, List<Entry>> byName = new HashMap<>();

  Columns(List<Entry> entries) {
    this.entries = entries;
    for (Entry entry : entries) {
      byName.computeIfAbsent(Names.key(entry.name()), key -> new ArrayList<>(1)).add(entry);
    }
  }

  List<Entry> entries() {
    return entries;
  }

  Columns concat(Columns right) {
    return new Columns(Stream.concat(entries.stream(), right.entries.stream()).toList());
  }

  /** The columns of {@code *}. */
  List<Entry> star() {
    return entries.stream().filter(entry -> entry.reach() == Reach.EVERY_WAY).toList();
  }

  /** The columns of {@code table.*}; none if there is no such table. */
  List<Entry> star(String table) {
    return entries.stream()
        .filter(entry -> entry.isIn(table) && entry.reach() != Reach.SYNONYM)
        .toList();
  }

  List<String> tables() {
    return entries.stream().map(Entry::table).filter(table -> !table.isEmpty()).distinct().toList();
  }

  /** The column of that name in any case, or if {@code loosely}, by {@link Names#looseKey}. */
  Optional<Entry> find(Context context, SqlIdentifier reference, boolean loosely) {
    List<String> parts = reference.names;
    String name = parts.get(parts.size() - 1);
    List<Entry> found = new ArrayList<>();
    for (Entry entry :
        loosely ? looselyNamed(name) : byName.getOrDefault(Names.key(name), List.of())) {
      if (parts.size() == 1
          ? entry.reach() != Reach.QUALIFIED
          : entry.isIn(parts.get(parts.size() - 2))) {
        found.add(entry);
      }
    }
    if (found.size() > 1) {
      throw context.error(
          ErrorCode.AMBIGUOUS_NAME,
          "The column name \"%s\" is ambiguous: it could be %s."
              .formatted(name, found.stream().map(Entry::qualifiedName).collect(joining(" or "))),
          reference);
    }
    return found.stream().findFirst();
  }

  Optional<Entry> find(Context context, SqlIdentifier reference) {
    return find(context, reference, false).or(() -> find(context, reference, true));
  }

  private List<Entry> looselyNamed(String name) {
    String wanted = Names.looseKey(name);
    return entries.stream().filter(entry -> Names.looseKey(entry.name()).equals(wanted)).toList();
  }
}
