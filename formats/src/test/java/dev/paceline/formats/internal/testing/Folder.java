package dev.paceline.formats.internal.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.paceline.formats.internal.cache.ColumnCache;
import dev.paceline.formats.internal.load.LoadSettings;
import dev.paceline.formats.internal.load.Snapshot;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.load.TableLoader;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.io.Folders;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A temporary data folder with a column cache and a loader, which a test registers as a field. */
public final class Folder implements AfterEachCallback, AutoCloseable {
  private final Path root;
  private final AtomicLong parsedBytes = new AtomicLong();
  private Optional<ColumnCache> cache;
  private RddContext context;
  private TableLoader loader;

  public Folder() {
    try {
      root = Files.createTempDirectory("paceline-test").toRealPath();
      Files.createDirectory(path(""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    cache = Optional.of(new ColumnCache(root.resolve("cache"), ColumnCache.DEFAULT_MAX_BYTES));
    restart();
  }

  public Path path(String name) {
    return root.resolve("data").resolve(name);
  }

  public Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  public Path write(String name, byte[] bytes) {
    try {
      Files.createDirectories(path(name).getParent());
      return Files.write(path(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes t.csv and reads it with options, given as names and values in turn. */
  public Loaded read(String text, String... options) {
    return read(text.getBytes(UTF_8), options);
  }

  public Loaded read(byte[] bytes, String... options) {
    write("t.csv", bytes);
    return load("t.csv", options);
  }

  public Loaded load(String location, String... options) {
    return load(table(location, options));
  }

  public Loaded load(TableDefinition table) {
    return Loaded.of(snapshot(table));
  }

  public TableDefinition table(String location, String... options) {
    Map<String, String> byName = new HashMap<>();
    for (int i = 0; i < options.length; i += 2) {
      byName.put(options[i], options[i + 1]);
    }
    return TableDefinition.of(path(""), location).withOptions(byName);
  }

  public Snapshot snapshot(TableDefinition table) {
    parsedBytes.set(0);
    return loader.load(table, settings());
  }

  public LoadSettings settings() {
    return new LoadSettings(cache, (location, done, total) -> parsedBytes.set(total));
  }

  /** The size of the files that the last load had to parse. */
  public long parsedBytes() {
    return parsedBytes.get();
  }

  public ColumnCache cache() {
    return cache.orElseThrow();
  }

  public void useCache(Optional<ColumnCache> other) {
    cache = other;
  }

  public TableLoader loader() {
    return loader;
  }

  public MemoryBudget budget() {
    return Primitives.memoryBudget(context);
  }

  public RddContext context() {
    return context;
  }

  /** Forgets all that is in memory, as a new process would. */
  public void restart() {
    stop();
    context = RddContext.local(2);
    loader = new TableLoader(context);
  }

  private void stop() {
    if (loader != null) {
      loader.close();
      context.close();
    }
  }

  @Override
  public void afterEach(ExtensionContext extension) {
    close();
  }

  @Override
  public void close() {
    stop();
    Folders.deleteQuietly(root);
  }
}
