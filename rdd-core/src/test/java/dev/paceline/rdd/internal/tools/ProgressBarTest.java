package dev.paceline.rdd.internal.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.rdd.RddContext;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
  private final ByteArrayOutputStream console = new ByteArrayOutputStream();

  private String shownByAJob(long nanosPerEvent) {
    AtomicLong clock = new AtomicLong();
    try (RddContext context = RddContext.local(1)) {
      context.addListener(
          new ProgressBar(
              new PrintStream(console, true, StandardCharsets.UTF_8),
              () -> clock.addAndGet(nanosPerEvent)));
      assertThat(context.range(0, 4, 1, 2).count()).isEqualTo(4);
    }
    return console.toString(StandardCharsets.UTF_8);
  }

  @Test
  void slowJobIsDrawnAndWiped() {
    assertThat(shownByAJob(1_000_000_000))
        .matches(
            "\r\\[Stage \\d+: + 0/2]\r\\[Stage \\d+:=+ + 1/2]\r\\[Stage \\d+:=+ 2/2]\r {79}\r");
  }

  @Test
  void quickJobShowsNothing() {
    assertThat(shownByAJob(1)).isEmpty();
  }
}
