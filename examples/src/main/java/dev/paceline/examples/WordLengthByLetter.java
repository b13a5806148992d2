package dev.paceline.examples;

import dev.paceline.rdd.RddContext;

/** Prints the average length of the words that start with each letter. */
public final class WordLengthByLetter {
  private WordLengthByLetter() {}

  public static void main(String[] args) {
    try (RddContext context = RddContext.local(Arguments.THREADS)) {
      WordCount.words(context.textFile(Arguments.textPath(args)))
          .keyBy(word -> Character.toString(word.codePointAt(0)))
          .mapValues(word -> word.codePointCount(0, word.length()))
          .aggregateByKey(Mean.EMPTY, Mean::add, Mean::merge)
          .mapValues(Mean::value)
          .sortByKey()
          .collect()
          .forEach(System.out::println);
    }
  }
}
