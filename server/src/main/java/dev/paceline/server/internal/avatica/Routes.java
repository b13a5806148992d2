package dev.paceline.server.internal.avatica;

import static dev.paceline.server.internal.avatica.ConnectionState.RPC;
import static java.util.Objects.requireNonNullElse;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.jdbc.internal.metadata.EscapeFunctions;
import dev.paceline.jdbc.internal.metadata.Listings;
import dev.paceline.jdbc.internal.service.CancelSignal;
import dev.paceline.jdbc.internal.service.Command;
import dev.paceline.jdbc.internal.service.Cursor;
import java.sql.Connection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.Meta.DatabaseProperty;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.remote.Service;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/**
 * What each request on an open connection does.
 *
 * <p>Avatica's LocalService is not used: it has no notion of who is asking, and it reports a fault
 * during a fetch as a missing statement, upon which the client ends the result without an error.
 */
final class Routes {
  @FunctionalInterface
  private interface Action<R> {
    Service.Response run(R request, ConnectionState connection, Caller caller);
  }

  private record Route<R>(Class<R> type, Function<R, String> connectionId, Action<R> action) {
    @Nullable String connectionIdOf(Service.Request request) {
      return connectionId.apply(type.cast(request));
    }

    Service.Response run(Service.Request request, ConnectionState connection, Caller caller) {
      return action.run(type.cast(request), connection, caller);
    }
  }

  private static final List<Route<?>> ROUTES =
      List.of(
          new Route<>(Service.FetchRequest.class, r -> r.connectionId, Routes::fetch),
          new Route<>(
              Service.ExecuteRequest.class,
              r -> r.statementHandle == null ? "" : r.statementHandle.connectionId,
              Routes::execute),
          new Route<>(Service.PrepareAndExecuteRequest.class, r -> r.connectionId, Routes::run),
          new Route<>(Service.PrepareRequest.class, r -> r.connectionId, Routes::prepare),
          new Route<>(Service.ExecuteBatchRequest.class, r -> r.connectionId, Routes::executeBatch),
          new Route<>(
              Service.PrepareAndExecuteBatchRequest.class, r -> r.connectionId, Routes::runBatch),
          new Route<>(
              Service.CreateStatementRequest.class,
              r -> r.connectionId,
              (request, connection, caller) ->
                  new Service.CreateStatementResponse(
                      connection.id(), connection.newStatement(null, 0).id(), RPC)),
          new Route<>(
              Service.CloseStatementRequest.class,
              r -> r.connectionId,
              (request, connection, caller) -> {
                connection.closeStatement(request.statementId);
                return new Service.CloseStatementResponse(RPC);
              }),
          new Route<>(
              Service.SyncResultsRequest.class,
              r -> r.connectionId,
              (request, connection, caller) -> {
                throw StatementState.resultIsGone();
              }),
          new Route<>(
              Service.ConnectionSyncRequest.class,
              r -> r.connectionId,
              (request, connection, caller) ->
                  new Service.ConnectionSyncResponse(connection.sync(request.connProps), RPC)),
          new Route<>(
              Service.CommitRequest.class,
              r -> r.connectionId,
              (request, connection, caller) -> {
                connection.changes().commit();
                return Encoding.emptyResponse("commit");
              }),
          new Route<>(
              Service.RollbackRequest.class,
              r -> r.connectionId,
              (request, connection, caller) -> {
                connection.changes().rollback();
                return Encoding.emptyResponse("rollback");
              }),
          new Route<>(
              Service.CloseConnectionRequest.class,
              r -> r.connectionId,
              (request, connection, caller) -> {
                connection.session().close();
                return new Service.CloseConnectionResponse(RPC);
              }),
          new Route<>(
              Service.DatabasePropertyRequest.class,
              r -> r.connectionId,
              (request, connection, caller) ->
                  properties(connection.session().vocabulary(new CancelSignal()).keywords())),
          listing(Service.CatalogsRequest.class, r -> r.connectionId, (r, all) -> all.catalogs()),
          listing(Service.TypeInfoRequest.class, r -> r.connectionId, (r, all) -> all.types()),
          listing(
              Service.TableTypesRequest.class, r -> r.connectionId, (r, all) -> all.tableTypes()),
          listing(
              Service.SchemasRequest.class,
              r -> r.connectionId,
              (r, all) -> all.schemas(r.catalog, r.schemaPattern)),
          listing(
              Service.TablesRequest.class,
              r -> r.connectionId,
              (r, all) -> all.tables(r.catalog, r.schemaPattern, r.tableNamePattern, r.typeList)),
          listing(
              Service.ColumnsRequest.class,
              r -> r.connectionId,
              (r, all) ->
                  all.columns(
                      r.catalog, r.schemaPattern, r.tableNamePattern, r.columnNamePattern)));

  private Routes() {}

  static String connectionId(Service.Request request) {
    return requireNonNullElse(route(request).connectionIdOf(request), "");
  }

  static Service.Response answer(
      Service.Request request, ConnectionState connection, Caller caller) {
    return route(request).run(request, connection, caller);
  }

  private static Service.Response properties(List<String> keywords) {
    Map<DatabaseProperty, Object> properties = new EnumMap<>(DatabaseProperty.class);
    properties.put(DatabaseProperty.GET_S_Q_L_KEYWORDS, String.join(",", keywords));
    properties.put(DatabaseProperty.GET_NUMERIC_FUNCTIONS, EscapeFunctions.NUMERIC);
    properties.put(DatabaseProperty.GET_STRING_FUNCTIONS, EscapeFunctions.STRING);
    properties.put(DatabaseProperty.GET_TIME_DATE_FUNCTIONS, EscapeFunctions.TIME_AND_DATE);
    properties.put(DatabaseProperty.GET_SYSTEM_FUNCTIONS, EscapeFunctions.SYSTEM);
    properties.put(DatabaseProperty.GET_DEFAULT_TRANSACTION_ISOLATION, Connection.TRANSACTION_NONE);
    return new Service.DatabasePropertyResponse(properties, RPC);
  }

  private static Route<?> route(Service.Request request) {
    return ROUTES.stream()
        .filter(route -> route.type().isInstance(request))
        .findFirst()
        .orElseThrow(
            () -> new QueryException(ErrorCode.NOT_SUPPORTED, "This request is not supported."));
  }

  private static <R> Route<R> listing(
      Class<R> type, Function<R, String> connectionId, BiFunction<R, Listings, Cursor> question) {
    return new Route<>(
        type,
        connectionId,
        (request, connection, caller) ->
            connection.list(caller, listings -> question.apply(request, listings)));
  }

  private static Service.Response prepare(
      Service.PrepareRequest request, ConnectionState connection, Caller caller) {
    String sql = present(request.sql);
    CancelSignal signal = caller.delivery().untilCutOff();
    Meta.Signature signature = Signatures.of(sql, connection.session().describe(sql, signal));
    int id = connection.newStatement(sql, request.maxRowCount).id();
    return new Service.PrepareResponse(
        new Meta.StatementHandle(connection.id(), id, signature), RPC);
  }

  private static Service.Response execute(
      Service.ExecuteRequest request, ConnectionState connection, Caller caller) {
    StatementState statement = connection.statement(request.statementHandle.id);
    Command command = statement.bind(AvaticaValues.parameters(request.parameterValues));
    return statement.execute(command, request.maxRowCount, caller);
  }

  private static Service.Response run(
      Service.PrepareAndExecuteRequest request, ConnectionState connection, Caller caller) {
    Command command =
        new Command(present(request.sql), List.of(), Math.max(0, request.maxRowCount));
    return connection
        .statement(request.statementId)
        .execute(command, request.maxRowsInFirstFrame, caller);
  }

  private static Service.Response fetch(
      Service.FetchRequest request, ConnectionState connection, Caller caller) {
    return connection
        .statement(request.statementId)
        .fetch(request.offset, request.fetchMaxRowCount, caller);
  }

  private static Service.Response runBatch(
      Service.PrepareAndExecuteBatchRequest request, ConnectionState connection, Caller caller) {
    List<Command> commands =
        present(request.sqlCommands).stream().map(sql -> Command.of(present(sql))).toList();
    return connection.statement(request.statementId).executeBatch(commands, caller);
  }

  private static Service.Response executeBatch(
      Service.ExecuteBatchRequest request, ConnectionState connection, Caller caller) {
    StatementState statement = connection.statement(request.statementId);
    List<List<TypedValue>> rows =
        request.hasProtoUpdateBatches()
            ? request.getProtoUpdateBatches().stream().map(Routes::values).toList()
            : present(request.parameterValues);
    return statement.executeBatch(
        rows.stream().map(row -> statement.bind(AvaticaValues.parameters(row))).toList(), caller);
  }

  private static List<TypedValue> values(Requests.UpdateBatch row) {
    return row.getParameterValuesList().stream()
        .map(value -> value.getImplicitlyNull() ? null : TypedValue.fromProto(value))
        .toList();
  }

  private static <T> T present(@Nullable T field) {
    if (field == null) {
      throw new QueryException(ErrorCode.INVALID_ARGUMENT, "The request lacks its SQL or values.");
    }
    return field;
  }
}
