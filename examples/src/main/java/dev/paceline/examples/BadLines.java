package dev.paceline.examples;

import dev.paceline.rdd.LongAccumulator;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;

/** Reads the trips that can be read, and counts the other lines in the same pass. */
public final class BadLines {
  private BadLines() {}

  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      LongAccumulator bad = context.longAccumulator("bad lines");
      Rdd<Trip> trips =
          Trip.lines(context, Arguments.dataFolder(args))
              .flatMap(
                  line -> {
                    try {
                      return List.of(Trip.parse(line)).iterator();
                    } catch (IllegalArgumentException | DateTimeParseException e) {
                      bad.add(1);
                      return Collections.emptyIterator();
                    }
                  });

      // The accumulator stays at zero until an action has run.
      long good = trips.count();
      System.out.println(good + " trips, " + bad.value() + " bad lines");
    }
  }
}
