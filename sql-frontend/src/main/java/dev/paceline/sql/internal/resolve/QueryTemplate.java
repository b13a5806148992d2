package dev.paceline.sql.internal.resolve;

import dev.paceline.plan.internal.expr.Parameter;
import dev.paceline.sql.internal.dialect.QueryParser;
import dev.paceline.sql.internal.resolve.QueryConstants.Blank;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import org.apache.calcite.sql.SqlNode;

/**
 * The algebra of all queries that differ only in the constants of their conditions.
 *
 * @param blanks the constants that its {@link Parameter}s stand for, by their indexes
 */
public record QueryTemplate(ResolvedQuery query, List<Blank> blanks) {
  public static QueryTemplate of(
      SqlText source, List<Token> tokens, QueryInputs inputs, QueryConstants constants) {
    Context context = Context.of(source, inputs);
    SqlNode parsed = QueryParser.parse(source, tokens);
    List<Blank> blanks = Blanks.cutFrom(parsed, context, constants);
    return new QueryTemplate(ResolvedQuery.of(parsed, context), blanks);
  }
}
