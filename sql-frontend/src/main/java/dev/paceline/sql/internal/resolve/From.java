package dev.paceline.sql.internal.resolve;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.validate.Block;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * A resolved FROM clause, or a part of one: its tree in a block, and the columns that it offers.
 */
record From(Block block, @Nullable SqlNode tree, Columns columns) {
  static From none(Context context) {
    return new From(context.newBlock(), null, Columns.NONE);
  }

  /** A single table. Names that repeat get numbers, so that each column can be named. */
  static From of(Block block, Relation relation, String alias) {
    List<String> names = Names.distinct(relation.names());
    List<DataType> types = relation.types();
    SqlIdentifier table = block.add(relation.rel(), names);
    List<Columns.Entry> entries =
        IntStream.range(0, names.size())
            .mapToObj(
                i ->
                    new Columns.Entry(
                        alias,
                        names.get(i),
                        block.column(table, i),
                        types.get(i),
                        Columns.Reach.EVERY_WAY))
            .toList();
    return new From(block, table, new Columns(entries));
  }

  From with(Columns others) {
    return new From(block, tree, others);
  }

  From join(JoinType type, From right, SqlNode condition, Columns joined) {
    SqlParserPos at = condition.getParserPosition();
    SqlJoin join =
        new SqlJoin(
            at,
            requireNonNull(tree),
            SqlLiteral.createBoolean(false, at),
            type.symbol(at),
            requireNonNull(right.tree),
            JoinConditionType.ON.symbol(at),
            condition);
    return new From(block, join, joined);
  }
}
