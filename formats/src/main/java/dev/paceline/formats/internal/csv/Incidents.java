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
 * @param suggestsBackslash whether bad quoting came with a backslash before a quote
 */
public record Incidents(
    List<Fault> faults,
    long faultCount,
    Tally strayQuotes,
    Tally invalidBytes,
    long validCharacters,
    boolean suggestsBackslash)
    implements Serializable {
  /** The most rejected rows that are listed for one file. All are counted. */
  public static final int MAX_LISTED_FAULTS = 100_000;

  static final Incidents NONE = new Incidents(List.of(), 0, Tally.NONE, Tally.NONE, 0, false);

  /** How often something happened, and where first. */
  public record Tally(long count, long firstLine) implements Serializable {
    static final Tally NONE = new Tally(0, 0);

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
        strayQuotes.plus(later.strayQuotes.count, later.strayQuotes.firstLine + lines),
        invalidBytes.plus(later.invalidBytes.count, later.invalidBytes.firstLine + lines),
        validCharacters + later.validCharacters,
        suggestsBackslash || later.suggestsBackslash);
  }
}
