package dev.paceline.spark.internal.driver;

import dev.paceline.rdd.internal.lineage.BackendStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The executors that are alive, each in a seat. A table is dealt out among the seats, and a
 * newcomer takes an empty one, so the loss of an executor moves only its own share. Thread-safe.
 */
final class Roster {
  private static final class Member {
    final String id;
    final String host;
    final int cores;
    int runningTasks;
    long memoryUsed;
    long memoryLimit;

    Member(String id, String host, int cores) {
      this.id = id;
      this.host = host;
      this.cores = cores;
    }

    String location() {
      return "executor_" + host + "_" + id;
    }
  }

  private final List<@Nullable Member> seats = new ArrayList<>();
  private final Map<String, Member> members = new LinkedHashMap<>();
  private long changedNanos = System.nanoTime();

  synchronized void add(String id, String host, int cores) {
    Member member = new Member(id, host, cores);
    members.put(id, member);
    if (!seats.contains(null)) {
      seats.add(null);
    }
    seats.set(seats.indexOf(null), member);
    changedNanos = System.nanoTime();
  }

  synchronized void remove(String id) {
    Member member = members.remove(id);
    if (member != null) {
      seats.set(seats.indexOf(member), null);
      changedNanos = System.nanoTime();
    }
  }

  synchronized int cores() {
    return members.values().stream().mapToInt(member -> member.cores).sum();
  }

  synchronized Duration unchangedFor() {
    return Duration.ofNanos(System.nanoTime() - changedNanos);
  }

  /**
   * Returns where a {@link Positioned} split should run, as Spark spells preferred locations: on
   * one of the executors beside its data and else on any of its hosts, or if there is no such
   * executor, in the seat for its position.
   */
  synchronized List<String> locationsOf(double position, List<String> hosts) {
    List<Member> near = new ArrayList<>();
    for (Member member : seats) {
      if (member != null && hosts.contains(member.host)) {
        near.add(member);
      }
    }
    if (!near.isEmpty()) {
      Member chosen = near.get(indexAt(position, near.size()));
      return Stream.concat(Stream.of(chosen.location()), hosts.stream()).toList();
    }
    Member seated = seats.isEmpty() ? null : seats.get(indexAt(position, seats.size()));
    return seated == null ? List.of() : List.of(seated.location());
  }

  private static int indexAt(double position, int count) {
    return Math.min(count - 1, (int) (position * count));
  }

  synchronized void countTasks(String id, int change) {
    Member member = members.get(id);
    if (member != null) {
      member.runningTasks = Math.max(0, member.runningTasks + change);
    }
  }

  synchronized void noteMemory(String id, long used, long limit) {
    Member member = members.get(id);
    if (member != null) {
      member.memoryUsed = used;
      member.memoryLimit = limit;
    }
  }

  synchronized List<BackendStatus.Executor> status() {
    return members.values().stream()
        .map(
            it ->
                new BackendStatus.Executor(
                    it.id, it.host, it.cores, it.runningTasks, it.memoryUsed, it.memoryLimit))
        .toList();
  }
}
