package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.plan.internal.function.cast.Coercions;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of SUMMARIZE: the statistics of each column, under the names that DuckDB gives them. */
final class Summaries {
  static final Schema SCHEMA =
      Listings.text("column_name", "column_type", "min", "max")
          .concat(Schema.of(new Field("approx_unique", DataType.BIGINT, true)))
          .concat(Listings.text("avg", "std", "q25", "q50", "q75"))
          .concat(
              Schema.of(
                  new Field("count", DataType.BIGINT, true),
                  new Field("null_percentage", DataType.decimal(9, 2), true)));

  /** Few enough that the values that quantiles hold on to stay within memory. */
  private static final int COLUMNS_PER_QUERY = 8;

  private static final String BOUNDS =
      "min($1)::VARCHAR, max($1)::VARCHAR, approx_count_distinct($1), ";
  private static final String MOMENTS = "avg($1)::VARCHAR, stddev_samp($1)::VARCHAR, ";
  private static final String QUARTILES =
      "quantile_disc($1, 0.25)::VARCHAR, quantile_disc($1, 0.5)::VARCHAR, quantile_disc($1,"
          + " 0.75)::VARCHAR, ";
  private static final String COUNTS =
      "count(*), (100 * (1 - count($1)::DOUBLE / nullif(count(*), 0)))::DECIMAL(9,2)";

  private static final Template OF_NUMBERS = new Template(BOUNDS + MOMENTS + QUARTILES + COUNTS);
  private static final Template OF_TIMES =
      new Template(BOUNDS + "NULL, NULL, " + QUARTILES + COUNTS);
  private static final Template OF_OTHERS =
      new Template(BOUNDS + "NULL, NULL, NULL, NULL, NULL, " + COUNTS);
  private static final Template QUERY = new Template("SELECT ? FROM (?)");

  private Summaries() {}

  static List<List<@Nullable Object>> rows(Job job, List<Token> query) {
    Schema schema = job.resolve(query).schema();
    List<String> names = Names.distinct(schema.names());
    Token at = query.get(0);
    List<List<@Nullable Object>> rows = new ArrayList<>();
    while (rows.size() < schema.size()) {
      List<List<Token>> lists = new ArrayList<>();
      for (int column = rows.size();
          column < schema.size() && lists.size() < COLUMNS_PER_QUERY;
          column++) {
        lists.add(
            statisticsOf(schema.type(column))
                .fill(at, List.of(at.replacedBy(Token.Kind.QUOTED_NAME, names.get(column)))));
      }
      ResolvedQuery statistics = job.resolve(QUERY.fill(at, Template.commaSeparated(lists), query));

      List<DataType> types = statistics.schema().types();
      Batch only = job.rowsOf(statistics);
      for (int value = 0; value < types.size(); ) {
        Field field = schema.field(rows.size());
        List<@Nullable Object> row =
            new ArrayList<>(List.of(field.name(), field.type().toString()));
        for (; row.size() < SCHEMA.size(); value++) {
          row.add(JavaValues.get(only.column(value), types.get(value), 0));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private static Template statisticsOf(DataType type) {
    return type.isNumeric()
        ? OF_NUMBERS
        : (Coercions.isMoment(type) || type.equals(DataType.TIME)) ? OF_TIMES : OF_OTHERS;
  }
}
