package dev.paceline.formats.internal.testing;

import dev.paceline.formats.internal.csv.Scan;
import dev.paceline.formats.internal.csv.ScanJob;
import dev.paceline.formats.internal.csv.Split;
import dev.paceline.formats.internal.csv.SplitRunner;
import java.util.List;
import java.util.function.Predicate;

/** Scans splits one after another on the calling thread. */
public final class InTurn implements SplitRunner {
  @Override
  public void run(ScanJob job, List<Split> splits, Predicate<Scan> wantsMore) {
    for (Split split : splits) {
      if (!wantsMore.test(job.scan(split))) {
        return;
      }
    }
  }
}
