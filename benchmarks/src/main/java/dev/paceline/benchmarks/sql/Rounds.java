package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Timing;
import java.sql.SQLException;
import java.util.List;

/** How many passes follow the first run and the check: untimed ones, and then timed ones. */
public record Rounds(int warmups, int timed) {
  public Rounds {
    if (warmups < 0 || timed < 1) {
      throw new RaceException("--warmups must be at least 0, and --rounds at least 1.");
    }
  }

  /** Gives each lane its untimed passes. */
  public void warmUp(List<Lane> lanes) {
    for (int round = 0; round < warmups; round++) {
      lanes.forEach(Lane::pass);
    }
  }

  /** The lanes take turns, so that a slow spell of the machine falls on all alike. */
  public void time(List<Lane> lanes) {
    for (int round = 0; round < timed; round++) {
      for (Lane lane : lanes) {
        Timing.awaitQuietCompiler();
        lane.timedRound();
      }
    }
  }

  /** Takes one contender through all of a race. */
  public Times race(Contender contender, Workload workload, Contender referee) throws SQLException {
    Lane lane = Lane.load(contender, workload);
    lane.pass();
    lane.check(referee);
    warmUp(List.of(lane));
    time(List.of(lane));
    return lane.times();
  }
}
