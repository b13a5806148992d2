package dev.paceline.spark.internal.executor;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.internal.file.RemoteStore;
import dev.paceline.rdd.internal.io.Codecs;
import dev.paceline.rdd.internal.io.ScratchSpace;
import dev.paceline.rdd.internal.memory.MemoryBudget;
import dev.paceline.rdd.internal.remote.ExecutorMemory;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkEnv;
import org.jspecify.annotations.Nullable;

/**
 * What a task needs to know of its context.
 *
 * @param id names the context, for tasks that Spark runs inside the driver
 * @param kryoClasses the names of the registered classes
 * @param heapShare the part of an executor's heap that is Paceline's to budget
 * @param storeSettings those of the driver's {@link RemoteStore}
 */
public record Setup(
    long id,
    Codecs.Format format,
    List<String> kryoClasses,
    double heapShare,
    Map<String, String> storeSettings)
    implements Serializable {
  private static final AtomicLong IDS = new AtomicLong();
  private static final Map<Long, Codecs> OF_CONTEXTS = new ConcurrentHashMap<>();
  private static final Map<List<Object>, Codecs> OF_FORMATS = new ConcurrentHashMap<>();
  private static @Nullable ScratchSpace scratch;

  /** Describes a context on its driver, until it is {@linkplain #forget forgotten}. */
  public static Setup of(Codecs codecs, double heapShare) {
    List<String> names = codecs.registered().stream().map(Class::getName).toList();
    Map<String, String> storeSettings =
        RemoteStore.find().map(RemoteStore::settings).orElse(Map.of());
    Setup setup =
        new Setup(IDS.getAndIncrement(), codecs.format(), names, heapShare, storeSettings);
    OF_CONTEXTS.put(setup.id, codecs);
    return setup;
  }

  public void forget() {
    OF_CONTEXTS.remove(id);
  }

  Codecs codecs() {
    // In the driver, only the context's own codecs know where the application's classes are.
    Codecs own = OF_CONTEXTS.get(id);
    return own != null
        ? own
        : OF_FORMATS.computeIfAbsent(List.of(format, kryoClasses), unused -> newCodecs());
  }

  private Codecs newCodecs() {
    List<Class<?>> classes = new ArrayList<>();
    for (String name : kryoClasses) {
      try {
        classes.add(Class.forName(name, false, Thread.currentThread().getContextClassLoader()));
      } catch (ClassNotFoundException e) {
        throw new NoClassDefFoundError(name);
      }
    }
    return new Codecs(format, classes, Pair::of);
  }

  /** Lets this process reach the file systems that the driver does. */
  void configureStores() {
    if (!storeSettings.isEmpty()) {
      RemoteStore.find().ifPresent(store -> store.adopt(storeSettings));
    }
  }

  MemoryBudget budget() {
    MemoryBudget budget = ExecutorMemory.budget();
    long limit = (long) (Runtime.getRuntime().maxMemory() * heapShare);
    if (budget.limit() != limit) {
      budget.setLimit(limit);
    }
    return budget;
  }

  /** Spills go where Spark's own do, which the cluster cleans up even after a kill. */
  static synchronized ScratchSpace scratch() {
    if (scratch == null) {
      scratch =
          new ScratchSpace(
              SparkEnv.get().blockManager().diskBlockManager().localDirs()[0].toPath());
    }
    return scratch;
  }
}
