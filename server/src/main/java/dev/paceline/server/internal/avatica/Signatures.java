package dev.paceline.server.internal.avatica;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.jdbc.internal.metadata.JdbcType;
import dev.paceline.jdbc.internal.service.Description;
import java.sql.ResultSetMetaData;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.AvaticaParameter;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.ColumnMetaData.Rep;
import org.apache.calcite.avatica.Meta;

/** Describes statements in Avatica's terms. */
final class Signatures {
  /** The stock client prints as many digits of a second as a time's precision says. */
  private static final int MILLISECOND_DIGITS = 3;

  private Signatures() {}

  static Meta.Signature of(String sql, Description description) {
    List<ColumnMetaData> columns = new ArrayList<>();
    for (Field field : description.result().map(Schema::fields).orElse(List.of())) {
      columns.add(column(columns.size(), field));
    }
    List<AvaticaParameter> parameters = new ArrayList<>();
    for (DataType parameter : description.parameters()) {
      JdbcType type = JdbcType.of(parameter);
      parameters.add(
          new AvaticaParameter(
              type.isSigned(),
              type.precision(),
              type.scale(),
              type.id(),
              type.name(),
              type.javaClass().getName(),
              "?" + (parameters.size() + 1)));
    }
    return Meta.Signature.create(
        columns,
        sql,
        parameters,
        Meta.CursorFactory.LIST,
        description.result().isPresent()
            ? Meta.StatementType.SELECT
            : Meta.StatementType.OTHER_DML);
  }

  private static ColumnMetaData column(int index, Field field) {
    JdbcType type = JdbcType.of(field.type());
    boolean isTime = type.id() == Types.TIME || type.id() == Types.TIMESTAMP;
    return new ColumnMetaData(
        index,
        /* autoIncrement= */ false,
        /* caseSensitive= */ type.id() == Types.VARCHAR,
        /* searchable= */ true,
        /* currency= */ false,
        field.nullable() ? ResultSetMetaData.columnNullable : ResultSetMetaData.columnNoNulls,
        type.isSigned(),
        type.displaySize(),
        /* label= */ field.name(),
        /* columnName= */ field.name(),
        /* schemaName= */ "",
        isTime ? MILLISECOND_DIGITS : type.precision(),
        isTime ? MILLISECOND_DIGITS : type.scale(),
        /* tableName= */ "",
        /* catalogName= */ "",
        ColumnMetaData.scalar(type.id(), type.name(), representation(field.type())),
        /* readOnly= */ true,
        /* writable= */ false,
        /* definitelyWritable= */ false,
        type.javaClass().getName());
  }

  /** What {@link AvaticaValues} sends for the type. */
  private static Rep representation(DataType type) {
    return switch (type.kind()) {
      case NULL -> Rep.OBJECT;
      case BOOLEAN -> Rep.BOOLEAN;
      case TINYINT -> Rep.BYTE;
      case SMALLINT -> Rep.SHORT;
      case INTEGER, DATE, TIME -> Rep.INTEGER;
      case BIGINT, TIMESTAMP -> Rep.LONG;
      case DECIMAL -> Rep.NUMBER;
      case REAL -> Rep.FLOAT;
      case DOUBLE -> Rep.DOUBLE;
      case VARCHAR, INTERVAL_MONTHS, INTERVAL_MICROS -> Rep.STRING;
    };
  }
}
