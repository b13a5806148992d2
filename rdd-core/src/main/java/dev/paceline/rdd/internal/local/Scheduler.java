package dev.paceline.rdd.internal.local;

import static java.util.Objects.requireNonNull;

import dev.paceline.rdd.internal.lineage.BackendStatus;
import dev.paceline.rdd.internal.lineage.Cancellation;
import dev.paceline.rdd.internal.lineage.JobRunner;
import dev.paceline.rdd.internal.storage.InputLostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run tasks, and the one lock over the state of all jobs.
 *
 * <p>There is no scheduling thread: a worker that ends a task moves its job on and takes the next
 * task itself, so passing from one stage to the next costs no hand-over. Whoever leaves the lock
 * with work to spare wakes one more worker.
 */
final class Scheduler implements AutoCloseable {
  /**
   * Each step of a stage nests a few calls. The operating system commits only the pages in use, and
   * this holds a stage of some 200,000 steps.
   */
  private static final long STACK_BYTES = 128L << 20;

  private static final long SPECULATION_INTERVAL_MILLIS = 50;
  private static final long CLOSE_WAIT_MILLIS = 5_000;
  private static final int MAX_EXTRA_THREADS = 64;

  /** An attempt that has been given a thread. */
  private record Turn(Pools.Seat seat, Attempt attempt) {}

  private static final class Worker extends Thread {
    /** The turn that is counted as running on this thread. */
    @Nullable Turn turn;

    Worker(Runnable work, int number) {
      super(null, work, "paceline-task-" + number, STACK_BYTES, false);
    }
  }

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition workAvailable = lock.newCondition();
  private final List<Thread> workers = new ArrayList<>();
  private final Policy policy;
  private final Events events;
  private final Pools pools;
  private volatile int threads;
  private int extraThreads;
  private int running;
  private boolean closed;

  Scheduler(Policy policy, Events events) {
    this.policy = policy;
    this.events = events;
    this.pools = new Pools(policy);
    this.threads = policy.threads();
  }

  int threads() {
    return threads;
  }

  /** Changes how many tasks run at once. Workers beyond that number stay, idle. */
  void setThreads(int count) {
    Policy.requireThreads(count);
    locked(
        () -> {
          threads = count;
          if (!closed && !workers.isEmpty()) {
            startWorkers();
          }
        });
  }

  /** Lets starved jobs have extra threads, and so leaves sharing the cores to the system. */
  void neverStarve() {
    locked(() -> extraThreads = MAX_EXTRA_THREADS);
  }

  void start(Job job, Stage result) {
    JobRunner.requireOutsideTask();
    if (events.isDelivering()) {
      throw new IllegalStateException(
          "A listener cannot run an action. Hand it to another thread.");
    }
    Cancellation cancellation = job.options.cancellation();
    locked(
        () -> {
          if (closed) {
            throw new IllegalStateException("The context is closed");
          }
          if (!job.keptByReader) {
            startWorkers();
          }
          job.start(result);
          if (job.hasEnded()) {
            return;
          }
          pools.add(job);
          if (cancellation != null) {
            Runnable cancel =
                () ->
                    locked(
                        () ->
                            job.cancel(
                                "its caller asked for that", cancellation.interruptsTasks()));
            job.onEnd(() -> cancellation.removeCallback(cancel));
            cancellation.addCallback(cancel);
          }
        });
  }

  /**
   * Runs the tasks of a job that is {@linkplain Job#keptByReader kept for} this thread. At the
   * first one that pauses or fails, what remains of the job goes to the workers.
   */
  void runKept(Job job) {
    if (!job.keptByReader) {
      return;
    }
    Attempt attempt = lockedGet(() -> nextKept(job, true)).orElse(null);
    while (attempt != null) {
      Attempt ended = attempt;
      Attempt.Outcome outcome = ended.run();
      attempt =
          lockedGet(
                  () -> {
                    report(ended, outcome);
                    return nextKept(job, outcome.result() != null && outcome.failure() == null);
                  })
              .orElse(null);
    }
  }

  private Optional<Attempt> nextKept(Job job, boolean goingWell) {
    Stage stage = job.stageWithWork();
    if (stage != null && goingWell && !Thread.currentThread().isInterrupted()) {
      return Optional.of(stage.nextAttempt());
    }
    job.keptByReader = false;
    if (!job.hasEnded() && !closed) {
      startWorkers();
    }
    return Optional.empty();
  }

  private void startWorkers() {
    while (workers.size() < threads) {
      startWorker();
    }
  }

  private void startWorker() {
    Thread worker = new Worker(this::work, workers.size());
    worker.setDaemon(true);
    worker.start();
    workers.add(worker);
  }

  List<BackendStatus.Pool> poolStatus() {
    return lockedGet(pools::status);
  }

  void cancelJobs(Predicate<Job> which, String reason, boolean interrupt) {
    locked(
        () -> {
          for (Pools.Seat seat : pools.seats()) {
            if (which.test(seat.job)) {
              seat.job.cancel(reason, interrupt);
            }
          }
        });
  }

  private void work() {
    boolean open = true;
    boolean unsettled = false;
    while (open) {
      try {
        if (unsettled) {
          failAllJobs();
          unsettled = false;
        }
        // The turn's variables go with the call, so an idle worker keeps no lineage alive.
        open = runOneTurn();
      } catch (OutOfMemoryError e) {
        unsettled = true;
      }
    }
  }

  /**
   * A task's own errors never come here. But once the heap has run out in the midst of scheduling,
   * any job may have lost a task, and would wait for it for ever.
   */
  private void failAllJobs() {
    locked(
        () -> {
          Turn turn = ((Worker) Thread.currentThread()).turn;
          if (turn != null) {
            endTurn(turn);
            events.later(() -> turn.attempt.closeResources(null));
          }
          for (Pools.Seat seat : pools.seats()) {
            seat.job.fail(
                "The heap ran out while tasks were being scheduled",
                new OutOfMemoryError("Java heap space"));
          }
        });
  }

  private void endTurn(Turn turn) {
    ((Worker) Thread.currentThread()).turn = null;
    running--;
    pools.taskEnded(turn.seat);
  }

  private boolean runOneTurn() {
    Turn turn = lockedGet(this::awaitTurn).orElse(null);
    while (turn != null) {
      Turn ended = turn;
      Attempt.Outcome outcome = ended.attempt.run();
      turn = lockedGet(() -> finishAndTakeNext(ended, outcome)).orElse(null);
      if (turn == null) {
        return true;
      }
    }
    return false;
  }

  private Optional<Turn> finishAndTakeNext(Turn turn, Attempt.Outcome outcome) {
    endTurn(turn);
    report(turn.attempt, outcome);
    return takeTurn();
  }

  private void report(Attempt attempt, Attempt.Outcome outcome) {
    try {
      InputLostException loss =
          outcome.failure() == null || attempt.isKilled()
              ? null
              : InputLostException.behind(outcome.failure());
      attempt.stage.job.onOutcome(attempt, outcome);
      if (loss != null && loss.isChanged()) {
        attempt.stage.job.stores.markChanged(loss.node());
        pools.seats().forEach(seat -> seat.job.startOverIfReading(loss, attempt));
      }
    } catch (Throwable e) {
      // The user's accumulators merge in there, and the job's caller must not wait for ever.
      attempt.stage.job.fail(attempt, 1, e);
    }
  }

  private Optional<Turn> awaitTurn() {
    while (!closed) {
      Optional<Turn> turn = takeTurn().or(this::speculate);
      if (turn.isPresent()) {
        return turn;
      }
      try {
        if (policy.speculates() && !pools.seats().isEmpty()) {
          workAvailable.await(SPECULATION_INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
        } else {
          workAvailable.await();
        }
      } catch (InterruptedException e) {
        // Only closing ends a worker, or one stray interrupt would cost the context a thread.
      }
    }
    return Optional.empty();
  }

  private Optional<Turn> takeTurn() {
    Pools.Seat seat = nextSeat();
    return seat == null
        ? Optional.empty()
        : begin(seat, requireNonNull(seat.job.stageWithWork()).nextAttempt());
  }

  private Pools.@Nullable Seat nextSeat() {
    if (running < threads) {
      return pools.next();
    }
    return running < threads + extraThreads ? pools.nextStarved(threads) : null;
  }

  private Optional<Turn> begin(Pools.Seat seat, Attempt attempt) {
    Turn turn = new Turn(seat, attempt);
    ((Worker) Thread.currentThread()).turn = turn;
    running++;
    pools.taskStarted(seat);
    return Optional.of(turn);
  }

  private Optional<Turn> speculate() {
    if (!policy.speculates() || running >= threads) {
      return Optional.empty();
    }
    for (Pools.Seat seat : pools.seats()) {
      Attempt copy = seat.job.speculate();
      if (copy != null) {
        return begin(seat, copy);
      }
    }
    return Optional.empty();
  }

  Condition newCondition() {
    return lock.newCondition();
  }

  /** Wakes an idle worker if there is a task for it. The caller holds the lock. */
  void wakeWorker() {
    if (lock.hasWaiters(workAvailable) && nextSeat() != null) {
      workAvailable.signal();
    } else if (extraThreads > 0 && !closed && running == workers.size() && nextSeat() != null) {
      startWorker();
    }
  }

  void locked(Runnable change) {
    lockedGet(
        () -> {
          change.run();
          return true;
        });
  }

  /** Reads or changes the state of jobs, and then lets the consequences happen. */
  <R> R lockedGet(Supplier<R> access) {
    lock.lock();
    try {
      R result = access.get();
      wakeWorker();
      return result;
    } finally {
      lock.unlock();
      if (!lock.isHeldByCurrentThread()) {
        events.deliver();
      }
    }
  }

  /** Cancels all jobs, and waits a few seconds for tasks that are slow to notice. */
  @Override
  public void close() {
    locked(
        () -> {
          closed = true;
          workAvailable.signalAll();
        });
    cancelJobs(job -> true, "its context was closed", true);
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(CLOSE_WAIT_MILLIS);
    try {
      for (Thread worker : workers) {
        if (!worker.equals(Thread.currentThread())) {
          TimeUnit.NANOSECONDS.timedJoin(worker, deadline - System.nanoTime());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
