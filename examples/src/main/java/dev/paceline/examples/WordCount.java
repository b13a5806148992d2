package dev.paceline.examples;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.Rdd;
import dev.paceline.rdd.RddContext;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Prints the ten most frequent words of some text files. */
public final class WordCount {
  private WordCount() {}

  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      PairRdd<String, Integer> counts =
          words(context.textFile(Arguments.textPath(args)))
              .mapToPair(word -> Pair.of(word, 1))
              .reduceByKey(Integer::sum);

      Comparator<Pair<String, Integer>> mostFirst =
          Comparator.<Pair<String, Integer>>comparingInt(count -> -count.value())
              .thenComparing(Pair::key);
      counts.takeOrdered(10, mostFirst).forEach(System.out::println);
    }
  }

  static Rdd<String> words(Rdd<String> lines) {
    return lines
        .flatMap(line -> List.of(line.toLowerCase(Locale.ROOT).split("\\P{L}+", -1)).iterator())
        .filter(word -> !word.isEmpty());
  }
}
