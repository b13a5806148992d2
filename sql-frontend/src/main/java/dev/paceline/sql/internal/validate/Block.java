package dev.paceline.sql.internal.validate;

import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.syntax.SqlText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * One SELECT list with its FROM, WHERE, GROUP BY and HAVING, on its way to relational algebra.
 *
 * <p>Its names are already resolved, and its sub-queries, views and common tables are already
 * converted, so Calcite sees a flat query over plain tables. It checks the types and the rules of
 * grouping, and lays out the joins and the aggregation.
 */
public final class Block {
  private record Input(RelNode rel, List<String> names) {}

  private final RelOptCluster cluster;
  private final SqlText source;
  private final Typing typing;
  private final CalciteSchema schema = CalciteSchema.createRootSchema(false, false);
  private final Map<String, Input> inputs = new HashMap<>();

  public Block(RelOptCluster cluster, SqlText source, Typing typing) {
    this.cluster = cluster;
    this.source = source;
    this.typing = typing;
  }

  /** Adds a table, and returns what stands for it in FROM. The names are for error messages. */
  public SqlIdentifier add(RelNode rel, List<String> names) {
    String name = "t" + inputs.size();
    List<DataType> types = RelTypes.dataTypes(rel.getRowType());
    RelDataType row =
        RelTypes.rowOf(
            IntStream.range(0, types.size()).mapToObj(Integer::toString).toList(), types);
    inputs.put(name, new Input(rel, names));
    schema.add(
        name,
        new AbstractTable() {
          @Override
          public RelDataType getRowType(RelDataTypeFactory factory) {
            return row;
          }
        });
    return new SqlIdentifier(name, SqlParserPos.ZERO);
  }

  /** A reference to a column of a table that was added. */
  public static SqlIdentifier column(SqlIdentifier table, int index) {
    return new SqlIdentifier(
        List.of(table.getSimple(), Integer.toString(index)), SqlParserPos.ZERO);
  }

  public RelNode convert(SqlSelect select) {
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(
            schema, List.of(), RelTypes.FACTORY, CalciteConnectionConfig.DEFAULT);
    BlockValidator validator = new BlockValidator(catalog, source, typing, this::nameOf);
    validator.validate(select);
    return new BlockConverter(validator, catalog, cluster, table -> input(table).rel())
        .convertSelect(select, false);
  }

  private String nameOf(SqlIdentifier column) {
    return input(column).names().get(Integer.parseInt(column.names.get(1)));
  }

  private Input input(SqlIdentifier name) {
    return requireNonNull(inputs.get(name.names.get(0)));
  }
}
