package dev.paceline.rdd;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/** Marks a test that the run on a cluster leaves out, and says why. */
@Tag("one-jvm")
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@interface InOneJvm {
  String value();
}
