package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.jdbc.Passwords;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.sql.internal.catalog.Catalog;
import dev.paceline.sql.internal.catalog.CatalogWriter;
import dev.paceline.sql.internal.catalog.Entry;
import dev.paceline.sql.internal.catalog.FoundTable;
import dev.paceline.sql.internal.catalog.TableReference;
import dev.paceline.sql.internal.resolve.ResolvedQuery;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.statement.TableShape;
import dev.paceline.sql.internal.syntax.Names;
import dev.paceline.sql.internal.syntax.Template;
import dev.paceline.sql.internal.syntax.Token;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs CREATE, DROP, CACHE and UNCACHE. */
final class Definitions {
  private static final Template WHOLE_TABLE = new Template("SELECT * FROM ?");
  private static final Template SOME_COLUMNS = new Template("SELECT ? FROM ?");
  private static final Template VALUE = new Template("SELECT ?");

  private final Job job;
  private final Catalog catalog;
  private final CatalogWriter writer;

  Definitions(Job job) {
    this.job = job;
    this.catalog = job.session().catalog();
    this.writer = catalog.writer();
  }

  void run(Statement statement) {
    if (statement instanceof Statement.CreateTable create) {
      createTable(create);
    } else if (statement instanceof Statement.CreateView create) {
      createView(create);
    } else if (statement instanceof Statement.CreateExternalTable create) {
      createExternalTable(create);
    } else if (statement instanceof Statement.CreateIndex index) {
      job.peek(
          SOME_COLUMNS.fill(
              index.table(),
              Template.commaSeparated(
                  index.columns().stream().map(column -> List.of(column.quoted())).toList()),
              List.of(index.table().quoted())));
      if (index.unique()) {
        job.warn("An index is only a hint, so UNIQUE is not enforced. Declare it in CREATE TABLE.");
      }
    } else if (statement instanceof Statement.Alter alter) {
      Alterations.run(job, alter);
    } else if (statement instanceof Statement.Drop drop) {
      writer.drop(drop);
      job.session().partitioned().remove(drop.name().text());
    } else if (statement instanceof Statement.Cache cache) {
      cache(cache);
    } else {
      uncache((Statement.Uncache) statement);
    }
  }

  long createTableAs(Statement.CreateTableAs create) {
    if (!writer.mayCreate(create.creation(), false)) {
      return 0;
    }
    ResolvedQuery query = job.resolve(create.query());
    if (query.spellsValues()) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "A table cannot hold a list, or an interval that mixes months with days. Cast it to VARCHAR, or create a view.");
    }
    List<String> names = renamed(query.names(), create.columns(), create.creation());
    // As in DuckDB, a column of bare NULLs becomes an INTEGER.
    List<DataType> types =
        query.schema().types().stream()
            .map(type -> type.equals(DataType.NULL) ? DataType.INTEGER : type)
            .toList();
    Schema schema =
        new Schema(
            IntStream.range(0, names.size())
                .mapToObj(i -> new Field(names.get(i), types.get(i), true))
                .toList());
    return job.feed(
        query, rows -> writer.createTable(create.creation(), TableShape.of(schema), rows));
  }

  private void createTable(Statement.CreateTable create) {
    if (!create.files().isEmpty()) {
      throw new QueryException(
          ErrorCode.NOT_SUPPORTED,
          "FILES is only for the catalog file. Use CREATE EXTERNAL TABLE to read files of your"
              + " own.");
    }
    if (writer.mayCreate(create.creation(), false)) {
      TableShape shape = create.shape();
      shape
          .defaults()
          .keySet()
          .forEach(
              column ->
                  job.peek(
                      VALUE.fill(
                          create.creation().name(),
                          Changes.ofRow(
                              Changes.defaultValue(shape, column, create.creation().name())))));
      create.warnings().forEach(job::warn);
      writer.createTable(create.creation(), shape, Collections.emptyIterator());
    }
  }

  private void createView(Statement.CreateView create) {
    if (Parameters.count(job.source()) > 0) {
      throw new QueryException(ErrorCode.INVALID_PARAMETER, "A view cannot have parameters.");
    }
    if (writer.mayCreate(create.creation(), true)) {
      String name = create.creation().name().text();
      renamed(job.peekAsView(name, create.query()).names(), create.columns(), create.creation());
      writer.define(
          keepingSecrets(create.creation(), Passwords.areIn(job.source().spanning(create.query()))),
          new FoundTable.View(name, create.columns(), job.source().spanning(create.query())));
    }
  }

  private void createExternalTable(Statement.CreateExternalTable create) {
    TableDefinition definition =
        catalog
            .locations()
            .toRead(create.location())
            .withOptions(create.options())
            .withColumns(create.columns());
    job.requireFiles(definition);
    writer.define(
        keepingSecrets(
            create.creation(),
            create.options().containsKey("password") || Passwords.areIn(create.location())),
        new Entry.External(create.creation().name().text(), definition));
  }

  /** A definition with a password in it is kept out of the catalog file. */
  private Statement.Creation keepingSecrets(Statement.Creation creation, boolean hasPassword) {
    if (!hasPassword || creation.temporary()) {
      return creation;
    }
    job.warn(
        "\"%s\" lasts only for this session, as a password is never saved. To keep it, name an environment variable in the option password_env."
            .formatted(creation.name().text()));
    return new Statement.Creation(creation.name(), true, creation.ifExists());
  }

  private void cache(Statement.Cache cache) {
    Token name = cache.table();
    job.session().partitioned().remove(name.text());
    if (!(job.about(name, () -> job.table(new TableReference.Named(List.of(name.text()))))
        instanceof FoundTable.Rows table)) {
      throw job.source()
          .error(
              ErrorCode.NOT_SUPPORTED,
              "A view cannot be cached. Write CREATE TEMPORARY TABLE ... AS.",
              name);
    }
    if (cache.partitionKeys().isEmpty()) {
      job.feed(
          job.resolve(WHOLE_TABLE.fill(name, List.of(name.quoted()))),
          rows -> rows.forEachRemaining(batch -> {}));
      return;
    }
    Schema schema = table.data().schema();
    List<String> keys =
        cache.partitionKeys().stream()
            .map(key -> schema.field(Changes.columnOf(job, schema, key)).name())
            .distinct()
            .toList();
    job.session().partitioned().add(table, keys, job.executionSettings());
  }

  private void uncache(Statement.Uncache uncache) {
    String typed = uncache.table().text();
    job.session()
        .partitioned()
        .remove(
            uncache.ifExists()
                ? typed
                : job.about(uncache.table(), () -> catalog.entry(typed, job::warn).name()));
  }

  private List<String> renamed(
      List<String> names, List<String> given, Statement.Creation creation) {
    if (given.size() > names.size()) {
      throw job.source()
          .error(
              ErrorCode.INVALID_QUERY,
              "%d names are given for %d columns.".formatted(given.size(), names.size()),
              creation.name());
    }
    return Names.distinct(
        Stream.concat(given.stream(), names.stream().skip(given.size())).toList());
  }
}
