package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;

/**
 * A query as relational algebra, not yet optimised.
 *
 * @param names of the result's columns, which may repeat
 * @param parameterTypes what each parameter's place asks for, by its index; NULL if anything
 * @param readsClock whether the time of resolving is a constant in it
 */
public record ResolvedQuery(
    RelNode rel, List<String> names, IntFunction<DataType> parameterTypes, boolean readsClock) {
  public static ResolvedQuery of(SqlText source, List<Token> tokens, QueryInputs inputs) {
    return of(QueryParser.parse(source, tokens), Context.of(source, inputs));
  }

  static ResolvedQuery of(SqlNode parsed, Context context) {
    Relation relation = Queries.resolve(parsed, Environment.of(context));
    return new ResolvedQuery(
        relation.rel(), relation.names(), context.typing()::parameterType, context.hasReadClock());
  }

  /** The columns as far as they are known before planning, which finds those that hold no null. */
  public Schema schema() {
    List<DataType> types = RelTypes.dataTypes(rel.getRowType());
    return new Schema(
        IntStream.range(0, names.size())
            .mapToObj(i -> new Field(names.get(i), types.get(i), true))
            .toList());
  }
}
