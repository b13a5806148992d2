package dev.paceline.sql.internal.validate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAsofJoin;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * One SELECT list with its FROM, WHERE, GROUP BY and HAVING, on its way to relational algebra.
 *
 * <p>Its names are already resolved, and its sub-queries, views and common tables are already
 * converted, so joins, filters and plain select lists map straight to their nodes. Calcite's
 * validator and converter, which cost more to set up than a small query takes to run, come in where
 * they have work to do: they check the rules of grouping and lay out the aggregation.
 */
public final class Block {
  /** A table, or a join of several, and the number of its first column in the block. */
  private record Input(RelNode rel, int firstColumn) {}

  private final RelOptCluster cluster;
  private final SqlText source;
  private final List<Input> tables = new ArrayList<>();
  private final List<DataType> columnTypes = new ArrayList<>();
  private final List<String> columnNames = new ArrayList<>();
  private final Terms terms;

  public Block(RelOptCluster cluster, SqlText source, Typing typing) {
    this.cluster = cluster;
    this.source = source;
    terms = new Terms(cluster.getRexBuilder(), source, typing, columnTypes);
  }

  /**
   * Adds the next table from the left, and returns what stands for it in FROM. The names are for
   * error messages.
   */
  public SqlIdentifier add(RelNode rel, List<String> names) {
    tables.add(new Input(rel, columnTypes.size()));
    columnTypes.addAll(RelTypes.dataTypes(rel.getRowType()));
    columnNames.addAll(names);
    return new SqlIdentifier(Integer.toString(tables.size() - 1), SqlParserPos.ZERO);
  }

  /** A reference to a column of a table that was added. */
  public SqlIdentifier column(SqlIdentifier table, int index) {
    return Terms.column(input(table).firstColumn() + index);
  }

  /** The rows that FROM and WHERE give, with the columns of all tables. */
  public RelNode rows(@Nullable SqlNode from, @Nullable SqlNode where) {
    RelNode rel = from == null ? LogicalValues.createOneRow(cluster) : input(from).rel();
    return where == null ? rel : LogicalFilter.create(rel, terms.ofRow(where, 0));
  }

  /** Computes values that have no aggregates from each of the {@link #rows}. */
  public RelNode project(RelNode rows, List<SqlNode> values, List<String> names) {
    RelDataType row =
        RelTypes.rowOf(Names.distinct(names), values.stream().map(terms::typeOf).toList());
    List<RexNode> converted = values.stream().map(value -> terms.ofRow(value, 0)).toList();
    return LogicalProject.create(rows, List.of(), converted, row, Set.of());
  }

  /** Computes values from each group of the {@link #rows}. */
  public RelNode aggregate(
      RelNode rows,
      List<SqlNode> values,
      List<String> names,
      @Nullable SqlNodeList keys,
      @Nullable SqlNode having) {
    SqlNodeList list = new SqlNodeList(SqlParserPos.ZERO);
    for (String name : Names.distinct(names)) {
      SqlNode value = values.get(list.size());
      list.add(
          SqlStdOperatorTable.AS.createCall(
              value.getParserPosition(), value, new SqlIdentifier(name, SqlParserPos.ZERO)));
    }
    SqlSelect select =
        new SqlSelect(
            SqlParserPos.ZERO,
            null,
            list,
            new SqlIdentifier(Terms.TABLE, SqlParserPos.ZERO),
            null,
            keys,
            having,
            null,
            null,
            null,
            null,
            null,
            null);
    BlockCatalog catalog = new BlockCatalog(columnTypes);
    BlockValidator validator = new BlockValidator(catalog, source, terms, columnNames);
    validator.validate(select);
    return new BlockConverter(validator, catalog, terms, rows).convertSelect(select, false);
  }

  private Input input(SqlNode from) {
    if (!(from instanceof SqlJoin join)) {
      return tables.get(Integer.parseInt(((SqlIdentifier) from).getSimple()));
    }
    Input left = input(join.getLeft());
    RelNode right = input(join.getRight()).rel();
    RexNode condition = terms.ofRow(requireNonNull(join.getCondition()), left.firstColumn());
    return new Input(join(left.rel(), right, condition, join.getJoinType()), left.firstColumn());
  }

  private static RelNode join(RelNode left, RelNode right, RexNode condition, JoinType type) {
    if (condition instanceof RexCall call && call.getOperator().equals(Construct.ASOF)) {
      return LogicalAsofJoin.create(
          left,
          right,
          List.of(),
          call.operands.get(0),
          call.operands.get(1),
          type == JoinType.LEFT ? JoinRelType.LEFT_ASOF : JoinRelType.ASOF,
          ImmutableList.of());
    }
    return LogicalJoin.create(
        left, right, List.of(), condition, Set.of(), JoinRelType.valueOf(type.name()));
  }
}
