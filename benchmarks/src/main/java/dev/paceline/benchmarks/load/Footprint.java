package dev.paceline.benchmarks.load;

import dev.paceline.benchmarks.harness.Workspace;
import dev.paceline.columnar.internal.Batch;
import dev.paceline.formats.internal.load.LoadListener;
import dev.paceline.formats.internal.load.LoadSettings;
import dev.paceline.formats.internal.load.TableDefinition;
import dev.paceline.formats.internal.load.TableLoader;
import dev.paceline.formats.internal.table.TableData;
import dev.paceline.rdd.RddContext;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Weighs a loaded table by how much the heap shrinks when the table is let go. */
@Command(
    name = "footprint",
    description = "The heap that a table takes with all its columns loaded.")
public final class Footprint implements Callable<Integer> {
  @Parameters(paramLabel = "PATH", description = "A CSV file, or a folder of them.")
  Path location = Path.of("");

  @Override
  public Integer call() throws IOException {
    try (RddContext context = RddContext.local(2)) {
      long loaded = heapWithTable(context);
      System.out.printf(
          Locale.ROOT,
          "%.1f MB on disk, %.1f MB on the heap%n",
          Workspace.bytes(location) / 1e6,
          (loaded - liveHeap()) / 1e6);
    }
    return 0;
  }

  private long heapWithTable(RddContext context) {
    try (TableLoader loader = new TableLoader(context)) {
      LoadSettings settings = new LoadSettings(Optional.empty(), LoadListener.NONE);
      TableData table =
          loader.load(TableDefinition.of(Path.of(""), location.toString()), settings).data();
      List<Integer> columns = IntStream.range(0, table.schema().size()).boxed().toList();
      List<Batch> batches = table.chunks().stream().map(chunk -> chunk.read(columns)).toList();
      try {
        return liveHeap();
      } finally {
        Reference.reachabilityFence(batches);
      }
    }
  }

  private static long liveHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
