package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.sql.internal.catalog.CatalogReader;
import dev.paceline.sql.internal.catalog.CatalogWriter;
import dev.paceline.sql.internal.catalog.Entry;
import dev.paceline.sql.internal.statement.Alteration;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Runs ALTER. A change of a column writes the table anew, from a query over the old one. */
final class Alterations {
  private static final Template ALL_ROWS = new Template("SELECT * FROM ?");
  private static final Template ROWS = new Template("SELECT ? FROM ?");

  private final Job job;
  private final CatalogWriter writer;
  private final Token table;
  private final TableShape old;

  // The new table. Defaults and keys still go by the places that columns have before any is
  // dropped.
  private final List<Field> fields;
  private final List<List<Token>> values = new ArrayList<>();
  private final Map<Integer, String> defaults;
  private final List<List<Integer>> uniqueKeys;
  private int dropped = Integer.MAX_VALUE;

  private Alterations(Job job, Token table, TableShape old) {
    this.job = job;
    this.writer = job.session().catalog().writer();
    this.table = table;
    this.old = old;
    fields = new ArrayList<>(old.schema().fields());
    fields.forEach(field -> values.add(Changes.name(table, field.name())));
    defaults = new HashMap<>(old.defaults());
    uniqueKeys = new ArrayList<>(old.uniqueKeys());
  }

  static void run(Job job, Statement.Alter alter) {
    CatalogWriter writer = job.session().catalog().writer();
    Token name = alter.name().token();
    if (alter.ifExists() && !writer.exists(alter.name())) {
      return;
    }
    if (alter.change() instanceof Alteration.Rename rename) {
      List<Token> query = ALL_ROWS.fill(name, List.of(name.quoted()));
      writer.rename(
          alter.name(), rename.name(), alter.view(), rows -> job.feed(job.resolve(query), rows));
    } else {
      Entry entry = job.about(name, () -> writer.insertable(alter.name()));
      new Alterations(job, name, CatalogReader.shapeOf(entry).orElseThrow()).apply(entry, alter);
    }
    job.session().partitioned().remove(name.text());
  }

  private void apply(Entry entry, Statement.Alter alter) {
    Alteration change = alter.change();
    if (change instanceof Alteration.AddColumn add) {
      if (add.ifAbsent() && has(add.name())) {
        return;
      }
      add(add);
    } else if (change instanceof Alteration.DropColumn drop) {
      if (drop.ifExists() && Names.matching(drop.column().text(), old.schema().names()).isEmpty()) {
        return;
      }
      drop(drop.column());
    } else if (change instanceof Alteration.RenameColumn rename) {
      Field field = fields.get(indexOf(rename.column()));
      if (!field.name().equalsIgnoreCase(rename.name().text())) {
        requireFree(rename.name());
      }
      fields.set(
          indexOf(rename.column()),
          new Field(rename.name().text(), field.type(), field.nullable()));
    } else if (change instanceof Alteration.Retype retype) {
      int column = indexOf(retype.column());
      fields.set(
          column,
          new Field(fields.get(column).name(), retype.type(), fields.get(column).nullable()));
      values.set(
          column, Changes.cast(retype.column(), Changes.ofRow(retype.value()), retype.type()));
    }
    List<Token> query = ROWS.fill(table, Template.commaSeparated(values), List.of(table.quoted()));
    writer.reshape(alter.name(), entry, shape(), rows -> job.feed(job.resolve(query), rows));
  }

  private void add(Alteration.AddColumn add) {
    requireFree(add.name());
    TableShape column = add.column();
    if (!column.primaryKey().isEmpty()) {
      throw job.source()
          .error(ErrorCode.NOT_SUPPORTED, "A PRIMARY KEY cannot be added to a table.", add.name());
    }
    column.defaults().values().forEach(sql -> defaults.put(fields.size(), sql));
    column.uniqueKeys().forEach(key -> uniqueKeys.add(List.of(fields.size())));
    fields.add(column.schema().field(0));
    values.add(Changes.ofRow(Changes.defaultValue(column, 0, add.name())));
    add.warnings().forEach(job::warn);
  }

  private void drop(Token column) {
    dropped = indexOf(column);
    if (fields.size() == 1 || old.keys().stream().anyMatch(key -> key.contains(dropped))) {
      throw job.source()
          .error(
              ErrorCode.INVALID_QUERY,
              "The column %s cannot be dropped, as it is %s."
                  .formatted(
                      column.describe(), fields.size() == 1 ? "the only one" : "part of a key"),
              column);
    }
    fields.remove(dropped);
    values.remove(dropped);
    defaults.remove(dropped);
  }

  private TableShape shape() {
    UnaryOperator<Integer> moved = column -> column > dropped ? column - 1 : column;
    Map<Integer, String> movedDefaults = new HashMap<>();
    defaults.forEach((column, sql) -> movedDefaults.put(moved.apply(column), sql));
    return new TableShape(
        new Schema(fields),
        movedDefaults,
        old.primaryKey().stream().map(moved).toList(),
        uniqueKeys.stream().map(key -> key.stream().map(moved).toList()).toList());
  }

  private int indexOf(Token column) {
    return Changes.columnOf(job, old.schema(), column);
  }

  private boolean has(Token column) {
    return old.schema().names().stream().anyMatch(column.text()::equalsIgnoreCase);
  }

  private void requireFree(Token column) {
    if (has(column)) {
      throw job.source()
          .error(
              ErrorCode.ALREADY_EXISTS,
              "The column " + column.describe() + " exists already.",
              column);
    }
  }
}
