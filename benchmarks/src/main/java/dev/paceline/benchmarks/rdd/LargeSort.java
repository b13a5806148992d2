package dev.paceline.benchmarks.rdd;

import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Timing;
import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.RddContext;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Sorts a file several times the size of the heap with default settings, and checks the result. */
@Command(name = "rdd-sort", description = "sortByKey of 2 GB in a 512 MB heap.")
public final class LargeSort implements Callable<Integer> {
  private static final int KEY_CHARS = 10;

  @Option(names = "--records", description = "Records of 100 bytes; by default, ${DEFAULT-VALUE}.")
  private long records = 20_000_000;

  @Option(names = "--heap", description = "The sorting JVM's heap; by default, ${DEFAULT-VALUE}.")
  private String heap = "512m";

  @Override
  public Integer call() throws IOException, InterruptedException {
    String folder = RddData.records(records).toString();
    System.out.print(
        ChildProcess.java(List.of("-Xmx" + heap), LargeSort.class, folder).run().output());
    return 0;
  }

  /** A stretch of records: its ends, whether it is in order, and a sum that ignores order. */
  private static final class Stretch {
    @Nullable String first;
    String last = "";
    boolean sorted = true;
    long count;
    long checksum;

    Stretch add(Pair<String, String> record) {
      append(
          record.key(),
          record.key(),
          1,
          (long) record.key().hashCode() * record.value().hashCode());
      return this;
    }

    Stretch merge(Stretch next) {
      if (next.first != null) {
        sorted &= next.sorted;
        append(next.first, next.last, next.count, next.checksum);
      }
      return this;
    }

    private void append(String from, String to, long records, long sum) {
      first = first == null ? from : first;
      sorted &= last.compareTo(from) <= 0;
      last = to;
      count += records;
      checksum += sum;
    }
  }

  /** Runs in the small JVM. */
  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Machine.cores())) {
      PairRdd<String, String> input =
          context
              .textFile(args[0])
              .mapToPair(line -> Pair.of(line.substring(0, KEY_CHARS), line.substring(KEY_CHARS)));
      long start = System.nanoTime();
      Stretch after = input.sortByKey().aggregate(new Stretch(), Stretch::add, Stretch::merge);
      double seconds = Timing.millisSince(start) / 1000;
      Stretch before = input.aggregate(new Stretch(), Stretch::add, Stretch::merge);
      if (!after.sorted || after.count != before.count || after.checksum != before.checksum) {
        throw new RaceException(
            "The output is out of order, or not the same records as the input.");
      }
      System.out.printf(
          Locale.ROOT,
          "%s%nSorted %,d records (%,d MB) in %.1f s; all are there and in order%n",
          Machine.describe(),
          after.count,
          after.count * (RddData.RECORD_CHARS + 1) / 1_000_000,
          seconds);
    }
  }
}
