package dev.paceline.rdd.internal.tools;

import dev.paceline.rdd.internal.lineage.Backend;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Gives a context its monitoring pages and event log, which live in a module further down. */
public interface MonitorProvider {
  /**
   * What a program has asked for.
   *
   * @param port null for no pages
   * @param eventLog the folder for the log, or null for none
   * @param settings the context's, to be shown
   */
  record Request(@Nullable Integer port, @Nullable Path eventLog, Map<String, String> settings) {}

  /** A monitor at work. It is closed before its backend. */
  interface Attached extends AutoCloseable {
    Optional<String> url();

    @Override
    void close();
  }

  Attached attach(Backend backend, Request request);

  static MonitorProvider load() {
    return ServiceLoader.load(MonitorProvider.class, MonitorProvider.class.getClassLoader())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The monitor and the event log are not part of rdd-core. Put paceline.jar, or"
                        + " the artifact dev.paceline:server, on the class path."));
  }
}
