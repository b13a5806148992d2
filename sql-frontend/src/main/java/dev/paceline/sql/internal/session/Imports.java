package dev.paceline.sql.internal.session;

import static java.util.stream.Collectors.joining;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableReference;
import dev.paceline.sql.internal.statement.Options;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Runs COPY FROM, as an INSERT of the file's rows. */
final class Imports {
  private static final Template READ_FILE = new Template("SELECT * FROM read_file(?)");
  private static final Template OPTION = new Template("? => ?");
  private static final Set<String> TYPE_OPTIONS = Set.of("types", "column_types", "columns");

  private Imports() {}

  static long copy(Job job, Statement.CopyFrom copy) {
    Changes changes = new Changes(job);
    Map<String, String> options = Options.byName(job.source(), copy.options());
    List<DataType> wanted = changes.targetTypes(insert(copy, options));
    if (Collections.disjoint(options.keySet(), TYPE_OPTIONS)
        && job.table(new TableReference.Location(copy.path().text(), Map.copyOf(options)))
            instanceof FoundTable.Rows file
        && file.dialect().containsKey("header")) {
      String types = keptAsText(file.data().schema(), wanted);
      if (!types.isEmpty()) {
        options.put("types", types);
      }
    }
    return changes.insert(insert(copy, options));
  }

  /**
   * Text for a VARCHAR column has to arrive as it is written, even if it looks like 1.5 or a date.
   */
  private static String keptAsText(Schema detected, List<DataType> wanted) {
    return IntStream.range(0, Math.min(detected.size(), wanted.size()))
        .filter(
            i ->
                wanted.get(i).equals(DataType.VARCHAR)
                    && !detected.type(i).equals(DataType.VARCHAR))
        .mapToObj(i -> Names.quoted(detected.field(i).name()) + " VARCHAR")
        .collect(joining(", "));
  }

  private static Statement.Insert insert(Statement.CopyFrom copy, Map<String, String> options) {
    Token path = copy.path();
    List<List<Token>> arguments = new ArrayList<>(List.of(List.of(path)));
    options.forEach(
        (name, value) ->
            arguments.add(
                OPTION.fill(
                    path,
                    Changes.name(path, name),
                    List.of(path.replacedBy(Token.Kind.STRING, value)))));
    return new Statement.Insert(
        copy.table(),
        copy.columns(),
        false,
        READ_FILE.fill(path, Template.commaSeparated(arguments)));
  }
}
