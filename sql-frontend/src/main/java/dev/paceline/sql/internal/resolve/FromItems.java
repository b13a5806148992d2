package dev.paceline.sql.internal.resolve;

import dev.paceline.sql.internal.rel.HintedRel;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.validate.Block;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Resolves the items of one FROM clause into one block. */
final class FromItems {
  private static final Set<String> BROADCAST_HINTS =
      Set.of("broadcast", "broadcastjoin", "mapjoin");

  private final Block block;
  private final Map<String, HintedRel.Hint> hints;

  private FromItems(Block block, Map<String, HintedRel.Hint> hints) {
    this.block = block;
    this.hints = hints;
  }

  static From resolve(@Nullable SqlNode from, List<SqlNode> hintMarkers, Environment environment) {
    if (from == null) {
      return From.none(environment.context());
    }
    Map<String, HintedRel.Hint> hints = new HashMap<>();
    for (SqlNode marker : hintMarkers) {
      String kind = Names.key(Constants.text(((SqlCall) marker).operand(0)));
      String table = Names.key(Constants.text(((SqlCall) marker).operand(1)));
      if (BROADCAST_HINTS.contains(kind) || kind.equals("shuffle_hash")) {
        hints.put(
            table,
            BROADCAST_HINTS.contains(kind)
                ? HintedRel.Hint.BROADCAST
                : HintedRel.Hint.SHUFFLE_HASH);
      }
    }
    return new FromItems(environment.context().newBlock(), hints).item(from, environment);
  }

  /** For the right side of a semi join, which is a query of its own. */
  FromItems inNewBlock(Context context) {
    return new FromItems(context.newBlock(), hints);
  }

  From item(SqlNode item, Environment environment) {
    if (item instanceof SqlJoin join) {
      return new Joins(this, environment).resolve(join);
    }
    List<SqlNode> parts =
        item.getKind() == SqlKind.AS ? ((SqlCall) item).getOperandList() : List.of(item);
    SqlNode table = parts.get(0);
    String alias = parts.size() > 1 ? ((SqlIdentifier) parts.get(1)).getSimple() : nameOf(table);
    List<String> columnNames =
        SqlIdentifier.simpleNames(parts.subList(Math.min(2, parts.size()), parts.size()));
    Relation relation =
        relation(table, environment).renamed(environment.context(), columnNames, item);

    HintedRel.Hint hint = hints.getOrDefault(Names.key(alias), hints.get(Names.key(nameOf(table))));
    From from =
        From.of(
            block,
            hint == null ? relation : relation.with(new HintedRel(relation.rel(), hint)),
            alias);
    boolean isSeries =
        table.getKind() == SqlKind.COLLECTION_TABLE
            && relation.names().equals(List.of(Names.key(nameOf(table))));
    return (isSeries && !alias.equalsIgnoreCase(nameOf(table))) ? withSynonym(from, alias) : from;
  }

  /** In PostgreSQL, the alias of a series also names its column. */
  private static From withSynonym(From series, String alias) {
    Columns.Entry column = series.columns().entries().get(0);
    Columns.Entry synonym =
        new Columns.Entry(alias, alias, column.value(), column.type(), Columns.Reach.SYNONYM);
    return series.with(new Columns(List.of(column, synonym)));
  }

  private static String nameOf(SqlNode table) {
    if (table instanceof SqlIdentifier name) {
      return name.names.get(name.names.size() - 1);
    }
    return table.getKind() == SqlKind.COLLECTION_TABLE
        ? Tables.implicitName(((SqlCall) table).operand(0))
        : "";
  }

  private static Relation relation(SqlNode table, Environment environment) {
    return switch (table.getKind()) {
      case IDENTIFIER -> Tables.named((SqlIdentifier) table, environment);
      case COLLECTION_TABLE -> Tables.function(((SqlCall) table).operand(0), environment);
      case LATERAL -> relation(((SqlCall) table).operand(0), environment);
      default -> Queries.resolve(table, environment);
    };
  }
}
