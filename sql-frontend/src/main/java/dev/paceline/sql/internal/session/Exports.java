package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.export.FileExport;
import dev.paceline.formats.internal.jdbc.JdbcExport;
import dev.paceline.formats.internal.jdbc.OtherDatabase;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.statement.Options;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Lexer;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.SqlText;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.List;
import java.util.Map;

/** Runs COPY TO. */
final class Exports {
  private static final Template ORDERED = new Template("SELECT * FROM (?) ORDER BY ?");

  private Exports() {}

  static long copy(Job job, Statement.CopyTo copy) {
    Token path = copy.path();
    Map<String, String> options = Options.byName(job.source(), copy.options());
    if (OtherDatabase.isUrl(path.text())) {
      job.session().catalog().locations().requireOtherDatabases();
      JdbcExport inserts = job.about(path, () -> new JdbcExport(path.text(), options));
      ResolvedQuery query = job.resolve(copy.query());
      return job.feed(query, rows -> inserts.write(query.schema(), rows));
    }
    String keyList = options.get(FileExport.PARTITION_BY);
    FileExport export =
        job.about(
            path,
            () ->
                new FileExport(
                    job.session().catalog().locations().toWrite(path.text(), keyList != null),
                    options));
    ResolvedQuery query = job.resolve(copy.query());
    if (keyList == null) {
      return job.feed(query, rows -> export.writeFile(query.schema(), rows, job::warn));
    }
    List<Integer> keys = job.about(path, () -> keys(query.schema(), keyList));
    List<List<Token>> positions =
        keys.stream()
            .map(key -> List.of(path.replacedBy(Token.Kind.NUMBER, Integer.toString(key + 1))))
            .toList();
    return job.feed(
        job.resolve(ORDERED.fill(path, copy.query(), Template.commaSeparated(positions))),
        rows -> export.writeFolders(query.schema(), keys, rows, job::warn));
  }

  private static List<Integer> keys(Schema schema, String list) {
    SqlText text =
        SqlText.of(
            "(" + (list.isEmpty() || list.startsWith("\"") ? list : Names.quoted(list)) + ")");
    return Cursor.over(text, Lexer.tokens(text))
        .list(in -> in.name("a column name").text())
        .stream()
        .map(name -> position(schema.names(), name))
        .distinct()
        .toList();
  }

  private static int position(List<String> names, String key) {
    List<String> matches = Names.matching(key, names);
    if (matches.isEmpty()) {
      throw new QueryException(
          ErrorCode.UNKNOWN_COLUMN,
          "PARTITION_BY names \"%s\", which is no column of the query.%s"
              .formatted(key, NearNames.hint(key, names)));
    }
    return names.indexOf(matches.get(0));
  }
}
