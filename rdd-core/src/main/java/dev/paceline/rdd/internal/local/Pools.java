package dev.paceline.rdd.internal.local;

import dev.paceline.rdd.internal.lineage.BackendStatus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose task gets a free thread.
 *
 * <p>Under fair scheduling, pools below their minimum share come first, then the pool with the
 * fewest running tasks for its weight. Ties go to whoever was served longest ago, so that even one
 * thread is shared. Without it, there is one pool whose oldest job comes first. Not thread-safe.
 */
final class Pools {
  private static final String DEFAULT = "default";

  /** A pool or a job, as a competitor for threads. */
  private static class Share {
    final int weight;
    final int minShare;
    int running;
    long lastServed;

    Share(int weight, int minShare) {
      this.weight = weight;
      this.minShare = minShare;
    }

    boolean precedes(Share other) {
      boolean needy = running < minShare;
      if (needy != (other.running < other.minShare)) {
        return needy;
      }
      long mine = (long) running * (needy ? other.minShare : other.weight);
      long theirs = (long) other.running * (needy ? minShare : weight);
      return mine != theirs ? mine < theirs : lastServed < other.lastServed;
    }
  }

  private static final class Pool extends Share {
    final Policy.PoolSpec spec;
    int jobs;

    Pool(Policy.PoolSpec spec) {
      super(spec.weight(), spec.minShare());
      this.spec = spec;
    }
  }

  /** A job's place in its pool. */
  static final class Seat extends Share {
    final Job job;
    private final Pool pool;

    private Seat(Job job, Pool pool) {
      super(1, 0);
      this.job = job;
      this.pool = pool;
    }

    private boolean goesBefore(Seat older) {
      return pool == older.pool ? pool.spec.fair() && precedes(older) : pool.precedes(older.pool);
    }
  }

  private final Policy policy;
  private final Map<String, Pool> pools = new HashMap<>();
  private final List<Seat> seats = new ArrayList<>();
  private long clock;

  Pools(Policy policy) {
    this.policy = policy;
  }

  /** Seats a job until it ends. */
  void add(Job job) {
    String name = policy.fair() ? Objects.requireNonNullElse(job.options.pool(), DEFAULT) : DEFAULT;
    Pool pool = pools.computeIfAbsent(name, this::newPool);
    Seat seat = new Seat(job, pool);
    pool.jobs++;
    seats.add(seat);
    job.onEnd(
        () -> {
          seats.remove(seat);
          if (--pool.jobs == 0) {
            pools.remove(name);
          }
        });
  }

  private Pool newPool(String name) {
    for (Policy.PoolSpec spec : policy.pools()) {
      if (policy.fair() && spec.name().equals(name)) {
        return new Pool(spec);
      }
    }
    return new Pool(new Policy.PoolSpec(name, 1, 0, policy.fair() && name.equals(DEFAULT)));
  }

  /** Reports the default pool, the declared ones and those that have jobs, by name. */
  List<BackendStatus.Pool> status() {
    Map<String, Pool> all = new TreeMap<>(pools);
    all.computeIfAbsent(DEFAULT, this::newPool);
    policy.pools().forEach(spec -> all.computeIfAbsent(spec.name(), this::newPool));
    return all.values().stream()
        .map(
            pool ->
                new BackendStatus.Pool(
                    pool.spec.name(),
                    pool.spec.fair(),
                    pool.weight,
                    pool.minShare,
                    pool.jobs,
                    pool.running))
        .toList();
  }

  /** Returns the seats of all running jobs, oldest first. */
  List<Seat> seats() {
    return List.copyOf(seats);
  }

  /** Returns the most deserving job among those with a task to run, or null. */
  @Nullable Seat next() {
    return nextRunningUnder(Integer.MAX_VALUE);
  }

  /** Likewise, among the jobs that hold less than an even share of the threads, or none of them. */
  @Nullable Seat nextStarved(int threads) {
    return nextRunningUnder(Math.max(1, threads / Math.max(1, seats.size())));
  }

  private @Nullable Seat nextRunningUnder(int tasks) {
    Seat best = null;
    for (Seat seat : seats) {
      if (seat.running < tasks
          && !seat.job.keptByReader
          && (best == null || seat.goesBefore(best))
          && seat.job.stageWithWork() != null) {
        best = seat;
      }
    }
    return best;
  }

  void taskStarted(Seat seat) {
    seat.running++;
    seat.pool.running++;
    seat.lastServed = ++clock;
    seat.pool.lastServed = clock;
  }

  void taskEnded(Seat seat) {
    seat.running--;
    seat.pool.running--;
  }
}
