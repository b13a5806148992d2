package dev.paceline.benchmarks.rdd;

import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.ChildProcess;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.RatioTable;
import dev.paceline.benchmarks.harness.Spark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * Runs each job in a JVM of its own for each engine, with the same heap, threads and partitions.
 *
 * <p>A peer prints a line for each round: a time in milliseconds and a digest of its answer. For
 * the start-up job, the time is that of the wall clock when the result arrived.
 */
@Command(name = "rdd", description = "RDD jobs against Spark's, and the time to a first result.")
public final class RddRace implements Callable<Integer> {
  private static final String SPARK_PEER = "dev.paceline.benchmarks.spark.RddPeer";

  /** Touched in advance, or the first use of each page would be timed in some round or other. */
  private static final List<String> WARM_HEAP = List.of("-Xms4g", "-Xmx4g", "-XX:+AlwaysPreTouch");

  private record Result(double millis, String answer) {}

  @Parameters(description = "Which of ${COMPLETION-CANDIDATES} to run; by default, all.")
  private List<Workload> workloads = List.of(Workload.values());

  @Option(names = "--warmups", description = "Untimed rounds; by default, ${DEFAULT-VALUE}.")
  private int warmups = 3;

  @Option(names = "--rounds", description = "Timed rounds; by default, ${DEFAULT-VALUE}.")
  private int rounds = 5;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (warmups < 0 || rounds < 1) {
      throw new RaceException("--rounds must be at least 1, and --warmups at least 0.");
    }
    Spark spark = Spark.build();
    String data = RddData.forJobs().toString();
    RatioTable table = new RatioTable("median ms", List.of("Paceline", "Spark"));
    for (Workload workload : workloads) {
      System.err.println("Running " + workload);
      String[] arguments = {workload.name(), data, Integer.toString(warmups + rounds)};
      List<String> heap = workload == Workload.STARTUP ? List.of("-Xmx4g") : WARM_HEAP;
      Result ours = measure(workload, ChildProcess.java(heap, RddPeer.class, arguments));
      Result theirs = measure(workload, spark.java(heap, SPARK_PEER, arguments));
      if (!ours.answer.equals(theirs.answer)) {
        throw new RaceException(
            "%s: Paceline answers %s, but Spark %s"
                .formatted(workload, ours.answer, theirs.answer));
      }
      System.err.printf(Locale.ROOT, "  %.0f ms against %.0f ms%n", ours.millis, theirs.millis);
      table.add(workload.name().toLowerCase(Locale.ROOT), ours.millis, theirs.millis);
    }
    System.out.println(Machine.describe() + "; the answers agree");
    System.out.print(table.text());
    return 0;
  }

  private Result measure(Workload workload, ChildProcess peer)
      throws IOException, InterruptedException {
    List<Result> results = new ArrayList<>();
    if (workload == Workload.STARTUP) {
      for (int round = 0; round < rounds; round++) {
        long launched = System.currentTimeMillis();
        Result result = parse(peer.run().output().strip());
        results.add(new Result(result.millis - (double) launched, result.answer));
      }
    } else {
      peer.run().output().lines().skip(warmups).map(RddRace::parse).forEach(results::add);
    }
    List<String> answers = results.stream().map(Result::answer).distinct().toList();
    return new Result(
        Averages.median(results.stream().mapToDouble(Result::millis).toArray()),
        String.join(" or ", answers));
  }

  private static Result parse(String line) {
    String[] parts = line.split(" ", 2);
    return new Result(Double.parseDouble(parts[0]), parts[1]);
  }
}
