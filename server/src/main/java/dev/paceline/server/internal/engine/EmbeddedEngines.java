package dev.paceline.server.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.paceline.error.ErrorCode;
import dev.paceline.error.QueryException;
import dev.paceline.formats.internal.load.LoadListener;
import dev.paceline.jdbc.internal.service.EmbeddedProvider;
import dev.paceline.jdbc.internal.service.RequestedSettings;
import dev.paceline.jdbc.internal.service.SqlService;
import dev.paceline.sql.internal.session.Engine;
import dev.paceline.sql.internal.settings.Setting;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.ServiceLoader;

/**
 * Opens the embedded driver's sessions. Connections to one folder with the same engine-wide
 * settings share an engine, and so its threads, memory and parsed tables; it closes with the last.
 */
public final class EmbeddedEngines implements EmbeddedProvider {
  private static final Map<Key, Shared> OPEN = new HashMap<>();

  private record Key(Path folder, Map<String, String> settings) {}

  private static final class Shared {
    final Engine engine;
    int sessions;

    Shared(Engine engine) {
      this.engine = engine;
    }
  }

  /** For {@link ServiceLoader}. */
  public EmbeddedEngines() {}

  @Override
  public SqlService open(String folder, RequestedSettings requested) {
    Map<String, String> engineWide = new HashMap<>();
    Map<String, String> own = new HashMap<>();
    EngineService.settingsOf(requested)
        .forEach(
            (name, value) ->
                (Setting.named(name).engineWide() ? engineWide : own).put(name, value));
    if (folder.isEmpty()) {
      Engine engine = Engine.inMemory(engineWide);
      return new EngineService(engine.newSession(), LoadListener.NONE, engine::close).with(own);
    }
    Key key = new Key(pathOf(folder), engineWide);
    return new EngineService(acquire(key).newSession(), LoadListener.NONE, () -> release(key))
        .with(own);
  }

  private static synchronized Engine acquire(Key key) {
    Shared shared =
        OPEN.computeIfAbsent(key, absent -> new Shared(Engine.open(key.folder(), key.settings())));
    shared.sessions++;
    return shared.engine;
  }

  private static synchronized void release(Key key) {
    Shared shared = requireNonNull(OPEN.get(key));
    if (--shared.sessions == 0) {
      OPEN.remove(key);
      shared.engine.close();
    }
  }

  private static Path pathOf(String folder) {
    try {
      return Path.of(folder).toAbsolutePath().normalize();
    } catch (InvalidPathException e) {
      throw new QueryException(
          ErrorCode.FILE_NOT_FOUND, "The URL does not name a folder: " + e.getReason() + ".");
    }
  }
}
