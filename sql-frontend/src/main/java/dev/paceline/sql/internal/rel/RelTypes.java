package dev.paceline.sql.internal.rel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.plan.internal.function.cast.ListType;
import dev.paceline.plan.internal.function.cast.MixedInterval;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeMappingRule;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Our types in Calcite's terms. Every type is nullable there: Calcite then adds no casts between
 * nullable and other types, and the physical plan works out what can really be null.
 */
public final class RelTypes {
  /** Calcite's limits and its rule for mixing types, replaced by ours. */
  public static final RelDataTypeFactory FACTORY = new Factory();

  private static final Map<DataType, RelDataType> KNOWN = new ConcurrentHashMap<>();

  private RelTypes() {}

  public static RelDataType of(DataType type) {
    return KNOWN.computeIfAbsent(type, key -> FACTORY.createTypeWithNullability(create(key), true));
  }

  /** The names must be distinct. */
  public static RelDataType rowOf(List<String> names, List<DataType> types) {
    return FACTORY.createStructType(types.stream().map(RelTypes::of).toList(), names);
  }

  public static DataType dataType(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case DECIMAL -> DataType.decimal(type.getPrecision(), type.getScale());
      case ARRAY -> ListType.of(dataType(requireNonNull(type.getComponentType())));
      case INTERVAL_YEAR -> MixedInterval.TYPE;
      case INTERVAL_YEAR_MONTH -> DataType.INTERVAL_MONTHS;
      case INTERVAL_DAY_SECOND -> DataType.INTERVAL_MICROS;
      default -> DataType.of(DataType.Kind.valueOf(type.getSqlTypeName().name()));
    };
  }

  public static List<DataType> dataTypes(RelDataType row) {
    return row.getFieldList().stream().map(field -> dataType(field.getType())).toList();
  }

  /** The columns of a row under other names, all nullable. */
  public static Schema schemaOf(List<String> names, RelDataType row) {
    List<Field> fields = new ArrayList<>();
    for (DataType type : dataTypes(row)) {
      fields.add(new Field(names.get(fields.size()), type, true));
    }
    return new Schema(fields);
  }

  private static RelDataType create(DataType type) {
    if (type.packing() != null) {
      // Calcite only carries types, so any that is otherwise unused can stand for a mixed interval.
      return ListType.is(type)
          ? FACTORY.createArrayType(
              FACTORY.createTypeWithNullability(create(ListType.elementOf(type)), true), -1)
          : interval(TimeUnit.YEAR, null);
    }
    return switch (type.kind()) {
      case DECIMAL -> FACTORY.createSqlType(SqlTypeName.DECIMAL, type.precision(), type.scale());
      case INTERVAL_MONTHS -> interval(TimeUnit.YEAR, TimeUnit.MONTH);
      case INTERVAL_MICROS -> interval(TimeUnit.DAY, TimeUnit.SECOND);
      default -> FACTORY.createSqlType(SqlTypeName.valueOf(type.kind().name()));
    };
  }

  private static RelDataType interval(TimeUnit from, @Nullable TimeUnit to) {
    return FACTORY.createSqlIntervalType(new SqlIntervalQualifier(from, to, SqlParserPos.ZERO));
  }

  private static final class Limits extends RelDataTypeSystemImpl {
    @Override
    public int getMaxPrecision(SqlTypeName name) {
      return name == SqlTypeName.DECIMAL ? DataType.MAX_PRECISION : super.getMaxPrecision(name);
    }

    @Override
    public int getMaxScale(SqlTypeName name) {
      return name == SqlTypeName.DECIMAL ? DataType.MAX_PRECISION : super.getMaxScale(name);
    }
  }

  private static final class Factory extends SqlTypeFactoryImpl {
    Factory() {
      super(new Limits());
    }

    @Override
    public Charset getDefaultCharset() {
      return UTF_8;
    }

    @Override
    public @Nullable RelDataType leastRestrictive(
        List<RelDataType> types, SqlTypeMappingRule rule) {
      if (types.get(0).isStruct()) {
        return leastRestrictiveStructuredType(types);
      }
      Optional<DataType> common = Optional.of(DataType.NULL);
      for (RelDataType type : types) {
        common = common.flatMap(known -> Coercions.commonType(known, dataType(type)));
      }
      return common.map(RelTypes::of).orElse(null);
    }
  }
}
