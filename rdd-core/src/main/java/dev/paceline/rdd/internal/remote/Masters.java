package dev.paceline.rdd.internal.remote;

import java.util.Optional;
import java.util.regex.Pattern;

/** The names of the places where tasks can run. */
public final class Masters {
  /** The threads of this JVM, without Spark. */
  public static final String LOCAL = "local";

  /** The system property that gives the master wherever none is set. */
  public static final String PROPERTY = "paceline.master";

  public static final String FORMS =
      "local, or a Spark master URL such as spark://host:7077, yarn, k8s://... or local[4]";

  private static final Pattern SPARK =
      Pattern.compile("spark://[^\\s/]+:\\d{1,5}|yarn|k8s://\\S+|local(-cluster)?\\[[\\d*, ]+]");

  private Masters() {}

  public static String byDefault() {
    return System.getProperty(PROPERTY, LOCAL);
  }

  /** Returns the master in its usual spelling, if the text names one. */
  public static Optional<String> parse(String text) {
    return text.equalsIgnoreCase(LOCAL)
        ? Optional.of(LOCAL)
        : Optional.of(text).filter(SPARK.asMatchPredicate());
  }

  public static String require(String text) {
    return parse(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The master must be %s, but is \"%s\"".formatted(FORMS, text)));
  }
}
