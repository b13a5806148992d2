package dev.paceline.server.internal.console;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.server.internal.monitor.Monitor;
import dev.paceline.server.internal.notebook.FormFields;
import dev.paceline.server.internal.notebook.Notebook;
import dev.paceline.server.internal.notebook.NotebookStore;
import dev.paceline.server.internal.session.Sessions;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** The calls of the notebook page: it keeps notebooks, runs their paragraphs and lists tables. */
public final class Workbench implements AutoCloseable {
  private static final String NOTEBOOKS = "/console/notebooks";
  private static final String NOTEBOOK = NOTEBOOKS + "/(" + Notebook.ID + ")";
  private static final String RUN = NOTEBOOK + "/runs/(" + Notebook.ID + ")";

  private final NotebookStore store;
  private final NotebookSessions sessions;
  private final Runs runs;

  /** What a server needs to have notebooks. */
  public record Parts(Monitor monitor, NotebookStore store) {}

  private record Opened(@JsonUnwrapped NotebookStore.Stored stored, List<String> runs) {}

  private record Saved(String id, String revision) {}

  private record Change(String revision, Notebook notebook) {}

  private record Source(String text, Map<String, String> fields) {}

  private record TableName(String table) {}

  public Workbench(Parts parts, Sessions server, LongSupplier nanoClock) {
    store = parts.store();
    sessions = new NotebookSessions(server);
    runs = new Runs(parts.monitor(), server.limits().idleResult(), nanoClock);
  }

  /** Cancels the runs that no page has asked about for as long as a result may go unread. */
  public void expireIdle() {
    runs.expireIdle();
  }

  @Override
  public void close() {
    runs.close();
  }

  List<Route> routes() {
    return List.of(
        Route.get(NOTEBOOKS, request -> store.list(request.user())),
        Route.json(
            "POST",
            NOTEBOOKS,
            request -> saved(store.create(request.user(), request.body(Notebook.class)))),
        Route.get(NOTEBOOK, this::open),
        Route.json("PUT", NOTEBOOK, this::save),
        Route.json("DELETE", NOTEBOOK, this::delete),
        Route.of("POST", RUN, this::start),
        Route.of("GET", RUN, request -> request.replyJson(run(request).awaitNews())),
        Route.json("POST", RUN + "/cancel", this::cancel),
        Route.json("POST", RUN + "/csv", this::prepareCsv),
        Route.of(
            "GET",
            RUN + "/csv",
            request -> run(request).takeDownload().send(request, request.part(1))),
        Route.get(NOTEBOOK + "/tables", request -> session(request).tables(request.untilCutOff())),
        Route.get(
            NOTEBOOK + "/vocabulary",
            request -> session(request).vocabulary(request.untilCutOff())),
        Route.json("POST", NOTEBOOK + "/columns", this::columns),
        Route.json("POST", NOTEBOOK + "/details", this::details));
  }

  private Opened open(Request request) {
    return store
        .read(request.user(), request.part(1))
        .map(stored -> new Opened(stored, runs.paragraphsOf(notebook(request))))
        .orElseThrow(() -> Refusal.notFound("There is no notebook \"" + request.part(1) + "\"."));
  }

  private Saved save(Request request) {
    Change change = request.body(Change.class);
    return saved(
        store.update(request.user(), request.part(1), change.revision(), change.notebook()));
  }

  private Object delete(Request request) {
    if (!store.delete(request.user(), request.part(1))) {
      throw Refusal.notFound("You have no notebook \"" + request.part(1) + "\" of your own.");
    }
    runs.forget(notebook(request));
    sessions.close(notebook(request));
    return Map.of();
  }

  private void start(Request request) {
    Source source = request.body(Source.class);
    FormFields sql = FormFields.asParameters(source.text(), source.fields());
    request.replyJson(
        runs.start(notebook(request), request.part(2), session(request), sql).awaitNews());
  }

  private Object cancel(Request request) {
    run(request).cancel();
    return Map.of();
  }

  /** Starts the query, so that the page can show an error, which a download could not. */
  private Object prepareCsv(Request request) {
    run(request).prepareDownload(session(request), request.untilCutOff());
    return Map.of();
  }

  private List<ColumnInfo> columns(Request request) {
    return ColumnInfo.allOf(
        session(request).columns(request.body(TableName.class).table(), request.untilCutOff()));
  }

  private TableDetails details(Request request) {
    return TableDetails.of(
        session(request), request.body(TableName.class).table(), request.untilCutOff());
  }

  private Run run(Request request) {
    return runs.find(notebook(request), request.part(2))
        .orElseThrow(
            () ->
                Refusal.notFound("The server no longer has this result. Run the paragraph again."));
  }

  private SqlService session(Request request) {
    return sessions.of(notebook(request));
  }

  private static NotebookKey notebook(Request request) {
    return new NotebookKey(request.user(), request.part(1));
  }

  private static Saved saved(NotebookStore.Stored stored) {
    return new Saved(stored.id(), stored.revision());
  }
}
