package dev.paceline.sql.internal.validate;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.sql.internal.rel.RelTypes;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.validate.SqlNameMatchers;

/** Shows Calcite the rows of a block as one table, whose columns are named by their numbers. */
final class BlockCatalog extends CalciteCatalogReader {
  BlockCatalog(List<DataType> columns) {
    super(
        schemaOf(columns),
        SqlNameMatchers.withCaseSensitive(true),
        List.of(List.of()),
        RelTypes.FACTORY,
        CalciteConnectionConfig.DEFAULT);
  }

  private static CalciteSchema schemaOf(List<DataType> columns) {
    RelDataType row =
        RelTypes.rowOf(
            IntStream.range(0, columns.size()).mapToObj(Integer::toString).toList(), columns);
    CalciteSchema schema = CalciteSchema.createRootSchema(false, false);
    schema.add(
        Terms.TABLE,
        new AbstractTable() {
          @Override
          public RelDataType getRowType(RelDataTypeFactory factory) {
            return row;
          }
        });
    return schema;
  }
}
