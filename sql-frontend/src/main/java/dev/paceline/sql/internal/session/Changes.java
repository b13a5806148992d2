package dev.paceline.sql.internal.session;

import com.google.common.collect.Iterators;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.IntegerColumn;
import dev.paceline.columnar.internal.NearNames;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.catalog.CatalogReader;
import dev.paceline.sql.internal.catalog.CatalogWriter;
import dev.paceline.sql.internal.catalog.Entry;
import dev.paceline.sql.internal.catalog.MemoryTable;
import dev.paceline.sql.internal.dialect.Marker;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.TableName;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Cursor;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Runs INSERT, UPDATE and DELETE, each as a query for the rows that the table is to get or keep.
 */
final class Changes {
  private static final Template CAST = new Template("CAST(? AS ?)");
  private static final Template OF_ROW =
      new Template(Names.quoted(Marker.OF_ROW.functionName()) + "((?))");
  private static final Template NULL = new Template("NULL");
  private static final Template ROWS = new Template("VALUES ?");
  private static final Template NO_VALUES = new Template("SELECT 0");
  private static final Template INSERTED = new Template("SELECT ? FROM (?) AS \"$source\" (?)");
  private static final Template KEPT = new Template("SELECT * FROM ? AS ? WHERE (?) IS NOT TRUE");
  private static final Template CHANGED = new Template("CASE WHEN \"$changes\" THEN ? ELSE ? END");
  private static final Template UPDATED =
      new Template(
          "SELECT $1, \"$changes\" FROM (SELECT *, ($2) IS TRUE AS \"$changes\" FROM $3 AS $4) AS"
              + " $4");

  private static final Template MATCHED = new Template("EXISTS (SELECT 1 FROM ? WHERE ?)");
  private static final Template JOINED = new Template("SELECT ? FROM ? AS ?, ? WHERE ?");
  private static final Template UPDATED_FROM =
      new Template(
          "SELECT $1, \"$changes\" IS NOT NULL FROM $2 AS $3 LEFT JOIN (SELECT 1, $4 FROM $5 WHERE $6 LIMIT 1) AS \"$new\" (\"$changes\", $7) ON TRUE");
  private static final Template MATCH_CHANGED =
      new Template("CASE WHEN \"$changes\" = 1 THEN ? ELSE ? END");

  private final Job job;
  private final CatalogWriter writer;

  Changes(Job job) {
    this.job = job;
    this.writer = job.session().catalog().writer();
  }

  /** The query behind a statement, if it is one of the three. */
  Optional<ResolvedQuery> queryOf(Statement statement) {
    if (statement instanceof Statement.Insert insert) {
      return Optional.of(inserted(insert, target(insert)));
    }
    if (statement instanceof Statement.Update update) {
      return Optional.of(updated(update, updatable(update.table())));
    }
    return statement instanceof Statement.Delete delete
        ? Optional.of(kept(delete))
        : Optional.empty();
  }

  long insert(Statement.Insert insert) {
    Entry table = target(insert);
    return job.feed(inserted(insert, table), rows -> writer.insert(table, rows));
  }

  long update(Statement.Update update) {
    MemoryTable table = updatable(update.table());
    int flag = table.shape().schema().size();
    AtomicLong changed = new AtomicLong();
    com.google.common.base.Function<Batch, Batch> withoutFlag =
        batch -> {
          IntegerColumn flags = (IntegerColumn) batch.column(flag);
          changed.addAndGet(IntStream.range(0, batch.rowCount()).mapToLong(flags::getLong).sum());
          return new Batch(batch.columns().subList(0, flag), batch.rowCount());
        };
    table.rewrite(
        replace ->
            job.feed(
                updated(update, table),
                rows -> replace.accept(Iterators.transform(rows, withoutFlag))));
    return changed.get();
  }

  long delete(Statement.Delete delete) {
    return updatable(delete.table()).rewrite(replace -> job.feed(kept(delete), replace));
  }

  static int columnOf(Job job, Schema schema, Token name) {
    List<String> matches = Names.matching(name.text(), schema.names());
    if (matches.size() != 1) {
      throw job.source()
          .error(
              ErrorCode.UNKNOWN_COLUMN,
              "There is no column \""
                  + name.text()
                  + "\"."
                  + NearNames.hint(name.text(), schema.names()),
              name);
    }
    return schema.names().indexOf(matches.get(0));
  }

  /** A column's default in its type, as tokens at the given place. */
  static List<Token> defaultValue(TableShape shape, int column, Token at) {
    String declared = shape.defaults().get(column);
    return cast(
        at,
        declared == null ? NULL.fill(at) : Template.literally(declared, at),
        shape.schema().type(column));
  }

  private Entry target(Statement.Insert insert) {
    return job.about(insert.table().token(), () -> writer.insertable(insert.table()));
  }

  private MemoryTable updatable(TableName name) {
    return job.about(name.token(), () -> writer.updatable(name));
  }

  private ResolvedQuery kept(Statement.Delete delete) {
    Token at = delete.table().token();
    List<Token> table = List.of(at.quoted());
    List<Token> alias = List.of(delete.alias().quoted());
    List<Token> condition = delete.condition();
    if (!delete.others().isEmpty()) {
      requireUnambiguous(JOINED.fill(at, NULL.fill(at), table, alias, delete.others(), condition));
      condition = MATCHED.fill(at, delete.others(), condition);
    }
    return job.resolve(KEPT.fill(at, table, alias, condition));
  }

  /** In a sub-query, a column of the other tables would silently hide one of the target's. */
  private void requireUnambiguous(List<Token> asJoin) {
    job.resolve(asJoin);
  }

  /** A row that matches several takes its values from one of them. */
  private ResolvedQuery updatedFrom(
      Statement.Update update, TableShape shape, List<Integer> columns) {
    Token at = update.table().token();
    List<Token> table = List.of(at.quoted());
    List<Token> alias = List.of(update.alias().quoted());
    List<List<Token>> values =
        new ArrayList<>(shape.schema().names().stream().map(name -> name(at, name)).toList());
    List<List<Token>> given = new ArrayList<>();
    List<List<Token>> names = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      given.add(ofRow(typedValue(shape, columns.get(i), update.assignments().get(i).value())));
      names.add(name(at, "$" + i));
      values.set(columns.get(i), MATCH_CHANGED.fill(at, names.get(i), values.get(columns.get(i))));
    }
    List<Token> newValues = Template.commaSeparated(given);
    requireUnambiguous(
        JOINED.fill(at, newValues, table, alias, update.others(), update.condition()));
    return job.resolve(
        UPDATED_FROM.fill(
            at,
            Template.commaSeparated(values),
            table,
            alias,
            newValues,
            update.others(),
            update.condition(),
            Template.commaSeparated(names)));
  }

  private ResolvedQuery updated(Statement.Update update, MemoryTable table) {
    Token at = update.table().token();
    Schema schema = table.shape().schema();
    List<List<Token>> values =
        new ArrayList<>(schema.names().stream().map(name -> name(at, name)).toList());
    List<Integer> columns =
        columnsOf(schema, update.assignments().stream().map(Statement.Assignment::column).toList());
    if (!update.others().isEmpty()) {
      return updatedFrom(update, table.shape(), columns);
    }
    for (int i = 0; i < columns.size(); i++) {
      List<Token> value =
          ofRow(typedValue(table.shape(), columns.get(i), update.assignments().get(i).value()));
      values.set(columns.get(i), CHANGED.fill(at, value, values.get(columns.get(i))));
    }
    return job.resolve(
        UPDATED.fill(
            at,
            Template.commaSeparated(values),
            ofRow(update.condition()),
            List.of(at.quoted()),
            List.of(update.alias().quoted())));
  }

  private ResolvedQuery inserted(Statement.Insert insert, Entry table) {
    Token at = insert.table().token();
    TableShape shape = CatalogReader.shapeOf(table).orElseThrow();
    List<Token> query = insert.query();
    List<Integer> columns = query.isEmpty() ? List.of() : targetColumns(insert, shape.schema());
    if (query.isEmpty()) {
      query = NO_VALUES.fill(at);
    } else if (isPlainValues(query)) {
      query = typedRows(query, shape, columns);
    } else {
      requireCount(job.resolve(query).names().size(), columns.size(), query.get(0));
    }

    List<List<Token>> values = new ArrayList<>();
    for (int column = 0; column < shape.schema().size(); column++) {
      int given = columns.indexOf(column);
      values.add(
          given < 0
              ? defaultValue(shape, column, at)
              : cast(at, name(at, "$" + given), shape.schema().type(column)));
    }
    List<List<Token>> names =
        IntStream.range(0, Math.max(1, columns.size())).mapToObj(i -> name(at, "$" + i)).toList();
    return job.resolve(
        INSERTED.fill(at, Template.commaSeparated(values), query, Template.commaSeparated(names)));
  }

  /** The types of the columns that an INSERT fills, in the order of its values. */
  List<DataType> targetTypes(Statement.Insert insert) {
    Schema schema = CatalogReader.shapeOf(target(insert)).orElseThrow().schema();
    return schema.select(targetColumns(insert, schema)).types();
  }

  private List<Integer> targetColumns(Statement.Insert insert, Schema schema) {
    List<Token> names = insert.columns();
    if (insert.byName()) {
      names =
          job.resolve(insert.query()).names().stream()
              .map(name -> insert.table().token().replacedBy(Token.Kind.QUOTED_NAME, name))
              .toList();
    }
    return names.isEmpty()
        ? IntStream.range(0, schema.size()).boxed().toList()
        : columnsOf(schema, names);
  }

  private List<Integer> columnsOf(Schema schema, List<Token> names) {
    Set<Integer> columns = new LinkedHashSet<>();
    for (Token name : names) {
      if (!columns.add(columnOf(job, schema, name))) {
        throw job.source()
            .error(
                ErrorCode.INVALID_QUERY,
                "The column \"" + name.text() + "\" is given twice.",
                name);
      }
    }
    return List.copyOf(columns);
  }

  private static boolean isPlainValues(List<Token> query) {
    return query.get(0).is("VALUES")
        && query.size() > 1
        && query.stream().skip(1).allMatch(token -> token.isParentheses() || token.is(","));
  }

  /** Each value is cast to its column by itself, so that the rows need no common types. */
  private List<Token> typedRows(List<Token> values, TableShape shape, List<Integer> columns) {
    List<Token> rows = new ArrayList<>();
    for (Token row : values.subList(1, values.size())) {
      if (!row.isParentheses()) {
        rows.add(row);
        continue;
      }
      List<List<Token>> cells =
          Cursor.over(job.source(), List.of(row))
              .list(cell -> cell.until(token -> token.is(","), "a value"));
      requireCount(cells.size(), columns.size(), row);
      rows.add(
          row.withChildren(
              Template.commaSeparated(
                  IntStream.range(0, cells.size())
                      .mapToObj(i -> typedValue(shape, columns.get(i), cells.get(i)))
                      .toList())));
    }
    return ROWS.fill(values.get(0), rows);
  }

  private void requireCount(int values, int columns, Token at) {
    if (values != columns) {
      throw job.source()
          .error(
              ErrorCode.INVALID_QUERY,
              "There are %d values for %d columns.".formatted(values, columns),
              at);
    }
  }

  private static List<Token> typedValue(TableShape shape, int column, List<Token> value) {
    Token first = value.get(0);
    return (value.size() == 1 && first.is("DEFAULT"))
        ? defaultValue(shape, column, first)
        : cast(first, value, shape.schema().type(column));
  }

  /** A value that must not aggregate or repeat the rows of the select list that it is put in. */
  static List<Token> ofRow(List<Token> value) {
    return OF_ROW.fill(value.get(0), value);
  }

  static List<Token> cast(Token at, List<Token> value, DataType type) {
    return CAST.fill(at, value, Template.literally(type.toString(), at));
  }

  static List<Token> name(Token at, String name) {
    return List.of(at.replacedBy(Token.Kind.QUOTED_NAME, name));
  }
}
