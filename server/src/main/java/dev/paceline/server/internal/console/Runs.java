package dev.paceline.server.internal.console;

import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.server.internal.monitor.Monitor;
import dev.paceline.server.internal.notebook.FormFields;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;

/**
 * The latest run of each paragraph. A run belongs to the server rather than to a request, so that a
 * page can be reloaded or left and find it again. Those looked at longest ago are dropped first.
 * Thread-safe.
 */
final class Runs implements AutoCloseable {
  private static final long MAX_KEPT_BYTES =
      Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 8);

  private record Key(NotebookKey notebook, String paragraph) {}

  private final Monitor monitor;
  private final Duration patience;
  private final LongSupplier nanoClock;
  private final RowAllowance allowance = new RowAllowance(MAX_KEPT_BYTES);
  private final Map<Key, Run> runs = new LinkedHashMap<>(16, 0.75f, true);

  /** The server's admission bounds these threads: a run beyond its queue ends at once. */
  private final ExecutorService threads =
      Executors.newCachedThreadPool(new DefaultThreadFactory("paceline-notebook", true));

  Runs(Monitor monitor, Duration patience, LongSupplier nanoClock) {
    this.monitor = monitor;
    this.patience = patience;
    this.nanoClock = nanoClock;
  }

  /** Starts a run in place of the paragraph's earlier one, which is cancelled. */
  Run start(NotebookKey notebook, String paragraph, SqlService session, FormFields sql) {
    Run run = new Run(monitor, nanoClock);
    Run earlier;
    synchronized (this) {
      earlier = runs.put(new Key(notebook, paragraph), run);
    }
    if (earlier != null) {
      earlier.discard();
    }
    threads.execute(
        () -> {
          run.execute(session, sql, allowance);
          makeRoom();
        });
    return run;
  }

  synchronized Optional<Run> find(NotebookKey notebook, String paragraph) {
    return Optional.ofNullable(runs.get(new Key(notebook, paragraph)));
  }

  synchronized List<String> paragraphsOf(NotebookKey notebook) {
    return runs.keySet().stream()
        .filter(key -> key.notebook().equals(notebook))
        .map(Key::paragraph)
        .toList();
  }

  synchronized void forget(NotebookKey notebook) {
    paragraphsOf(notebook).forEach(paragraph -> drop(new Key(notebook, paragraph)));
  }

  synchronized void expireIdle() {
    runs.values().forEach(run -> run.expireIfUnwatched(patience));
  }

  @Override
  public void close() {
    threads.shutdown();
  }

  private synchronized void makeRoom() {
    long kept = runs.values().stream().mapToLong(Run::keptBytes).sum();
    for (Map.Entry<Key, Run> oldest : List.copyOf(runs.entrySet())) {
      long bytes = oldest.getValue().keptBytes();
      if (kept > MAX_KEPT_BYTES && bytes > 0) {
        kept -= bytes;
        drop(oldest.getKey());
      }
    }
  }

  private void drop(Key key) {
    Optional.ofNullable(runs.remove(key)).ifPresent(Run::discard);
  }
}
