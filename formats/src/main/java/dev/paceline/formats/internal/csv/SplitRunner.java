package dev.paceline.formats.internal.csv;

import java.util.List;
import java.util.function.Predicate;

/** Decides where the splits of a file are scanned. */
@FunctionalInterface
public interface SplitRunner {
  /** Scans each split, and passes the scans on in order for as long as they are wanted. */
  void run(ScanJob job, List<Split> splits, Predicate<Scan> wantsMore);
}
