package dev.paceline.sql.internal.session;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Field;
import dev.paceline.columnar.internal.Schema;
import dev.paceline.sql.internal.settings.Setting;
import dev.paceline.sql.internal.statement.Namespace;
import dev.paceline.sql.internal.statement.Statement;
import dev.paceline.sql.internal.syntax.Names;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The rows of SHOW. */
final class Listings {
  private static final int MAX_SHOWN_SQL = 1000;

  private Listings() {}

  static Schema text(String... names) {
    return new Schema(
        Stream.of(names).map(name -> new Field(name, DataType.VARCHAR, true)).toList());
  }

  static Schema schemaOf(Statement.Listing listing) {
    return switch (listing) {
      case TABLES -> text("name");
      case DATABASES -> text("database_name");
      case SCHEMAS -> text("schema_name");
      case FUNCTIONS -> text("name", "kind", "signature", "result", "description");
      case SETTINGS -> text("name", "value", "scope", "description");
      case QUERIES ->
          Schema.of(
                  new Field("id", DataType.BIGINT, false),
                  new Field("seconds", DataType.DOUBLE, false))
              .concat(text("user", "sql"));
    };
  }

  static List<? extends List<?>> rows(Job job, Statement.Listing listing) {
    Session session = job.session();
    return switch (listing) {
      case TABLES ->
          session.catalog().tables().stream().map(table -> List.of(table.name())).toList();
      case DATABASES -> List.of(List.of(Namespace.CATALOG));
      case SCHEMAS -> List.of(List.of(Namespace.INFORMATION_SCHEMA), List.of(Namespace.SCHEMA));
      case FUNCTIONS ->
          session.functions().stream()
              .map(
                  form ->
                      List.of(
                          form.name(),
                          Names.key(form.kind().name()),
                          form.signature(),
                          form.result(),
                          form.description()))
              .toList();
      case SETTINGS ->
          Setting.all().stream()
              .map(
                  setting ->
                      List.of(
                          setting.name(),
                          session.get(setting.name()),
                          setting.engineWide() ? "engine" : "session",
                          setting.description()))
              .toList();
      case QUERIES ->
          session.engine().queries().visibleTo(session.access()).stream()
              .filter(query -> !query.control().equals(job.control()))
              .map(Listings::row)
              .toList();
    };
  }

  private static List<Object> row(RunningQueries.Running query) {
    double seconds = Duration.between(query.started(), Instant.now()).toMillis() / 1000.0;
    String sql =
        query.sql().length() > MAX_SHOWN_SQL
            ? query.sql().substring(0, MAX_SHOWN_SQL) + "..."
            : query.sql();
    return List.of(query.id(), seconds, query.session().access().user(), sql);
  }
}
