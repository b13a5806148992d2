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
  /** Tasks use it, so for a cluster it must be serializable, which a Comparator lambda is not. */
  private record MostFirst() implements Comparator<Pair<String, Integer>> {
    @Override
    public int compare(Pair<String, Integer> one, Pair<String, Integer> other) {
      int byCount = other.value().compareTo(one.value());
      return byCount != 0 ? byCount : one.key().compareTo(other.key());
    }
  }

  private WordCount() {}

  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      PairRdd<String, Integer> counts =
          words(context.textFile(Arguments.textPath(args)))
              .mapToPair(word -> Pair.of(word, 1))
              .reduceByKey(Integer::sum);

      counts.takeOrdered(10, new MostFirst()).forEach(System.out::println);
    }
  }

  static Rdd<String> words(Rdd<String> lines) {
    return lines
        .flatMap(line -> List.of(line.toLowerCase(Locale.ROOT).split("\\P{L}+", -1)).iterator())
        .filter(word -> !word.isEmpty());
  }
}
