package dev.paceline.sql.internal.resolve;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.rel.RelTypes;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;

/**
 * A query as relational algebra, not yet optimised.
 *
 * @param names of the result's columns, which may repeat
 * @param parameterTypes what each parameter's place asks for, by its index; NULL if anything
 * @param oneOff whether it holds the time of resolving, or rows that were read then
 * @param spellsValues whether it gives a list or a mixed interval as text, which is how they leave
 *     a query
 */
public record ResolvedQuery(
    RelNode rel,
    List<String> names,
    IntFunction<DataType> parameterTypes,
    boolean oneOff,
    boolean spellsValues) {
  public static ResolvedQuery of(SqlText source, List<Token> tokens, QueryInputs inputs) {
    return of(QueryParser.parse(source, tokens), Context.of(source, inputs));
  }

  static ResolvedQuery of(SqlNode parsed, Context context) {
    Relation relation = Queries.resolve(parsed, Environment.of(context));
    return of(context, relation);
  }

  static ResolvedQuery of(Context context, Relation relation) {
    List<DataType> types =
        relation.types().stream()
            .map(type -> type.packing() == null ? type : DataType.VARCHAR)
            .toList();
    return new ResolvedQuery(
        relation.castTo(context, types, SqlNodeList.EMPTY).rel(),
        relation.names(),
        context.typing()::parameterType,
        context.isOneOff(),
        !types.equals(relation.types()));
  }

  /** The columns as far as they are known before planning, which finds those that hold no null. */
  public Schema schema() {
    return RelTypes.schemaOf(names, rel.getRowType());
  }
}
