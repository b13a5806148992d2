package dev.paceline.formats.internal.csv;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a scan met besides plain rows. Lines count from where the scan began.
 *
 * @param faults the first of the rows that could not be read, in order
 * @param strayQuotes rows with a field that starts with a quote but is not quoted
 * @param invalidBytes bytes that were not UTF-8
 * @param validCharacters characters beyond ASCII that were
 * @param backslashHints badly read rows that have a backslash before a quote
 */
public record Incidents(
    List<Fault> faults,
    long faultCount,
    Tally strayQuotes,
    Tally invalidBytes,
    long validCharacters,
    Tally backslashHints)
    implements Serializable {
  /** The most rejected rows that are listed for one file. All are counted. */
  public static final int MAX_LISTED_FAULTS = 100_000;

  static final Incidents NONE = new Incidents(List.of(), 0, Tally.NONE, Tally.NONE, 0, Tally.NONE);

  /** How often something happened, and where first. */
  public record Tally(long count, long firstLine) implements Serializable {
    static final Tally NONE = new Tally(0, 0);

    private Tally and(Tally later, long lines) {
      return plus(later.count, later.firstLine + lines);
    }

    Tally plus(long more, long line) {
      return new Tally(count + more, count == 0 ? line : firstLine);
    }
  }

  /** Adds what happened after the given number of lines. */
  Incidents and(Incidents later, long lines) {
    Stream<Fault> moved = later.faults.stream().map(fault -> fault.after(lines));
    return new Incidents(
        later.faults.isEmpty()
            ? faults
            : Stream.concat(faults.stream(), moved).limit(MAX_LISTED_FAULTS).toList(),
        faultCount + later.faultCount,
        strayQuotes.and(later.strayQuotes, lines),
        invalidBytes.and(later.invalidBytes, lines),
        validCharacters + later.validCharacters,
        backslashHints.and(later.backslashHints, lines));
  }
}
