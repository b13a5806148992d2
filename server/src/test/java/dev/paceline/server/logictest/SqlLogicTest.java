package dev.paceline.server.logictest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.logictest.LogicFile.Step;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Runs SQLite's sqllogictest corpus: a seeded sample, or all of it. */
@Tag("slow")
class SqlLogicTest {
  private static final String WHOLE = "slt.whole";
  private static final double REQUIRED_SHARE = 0.999;

  private final Random random = new Random(Integer.getInteger("slt.seed", 1));

  /**
   * -Dslt.files and -Dslt.queries say how many files to draw and how many queries from each, and
   * -Dslt.seed which. They are drawn before they run, so their number does not depend on what
   * passes.
   */
  @Test
  @DisabledIfSystemProperty(named = WHOLE, matches = ".+")
  void sample() throws Exception {
    Tally total = Tally.NONE;
    try (Corpus corpus = new Corpus()) {
      // Only these five have long joins and correlated sub-queries, so every sample has them.
      Set<String> names =
          new TreeSet<>(
              corpus.names().stream().filter(name -> name.startsWith("test/select")).toList());
      names.addAll(draw(corpus.names(), Integer.getInteger("slt.files", 12)));
      for (String name : names) {
        total = total.plus(FileRun.of(name, withSomeQueries(corpus.steps(name))));
      }
    }
    total.write(Path.of("target/sqllogictest.txt"));
    requireConformance(total);
  }

  /**
   * -Dslt.whole names a folder for each file's tally. Of a file that has one there, only the
   * queries that failed run again, so a run that was stopped goes on where it was.
   */
  @Test
  @EnabledIfSystemProperty(named = WHOLE, matches = ".+")
  void wholeCorpus() throws Exception {
    Path folder = Path.of(System.getProperty(WHOLE));
    Tally total = Tally.NONE;
    try (Corpus corpus = new Corpus()) {
      // Shuffled, so that the report of an unfinished run is one of a fair sample.
      List<String> names = draw(corpus.names(), Integer.MAX_VALUE);
      for (int done = 1; done <= names.size(); done++) {
        String name = names.get(done - 1);
        Path file = folder.resolve(name);
        Tally tally = Files.exists(file) ? Tally.read(file) : null;
        if (tally == null) {
          tally = FileRun.of(name, corpus.steps(name));
        } else if (!tally.failures().isEmpty()) {
          tally = FileRun.repeatFailures(name, corpus.steps(name), tally);
        }
        tally.write(file);
        total = total.plus(tally);
        Files.writeString(
            folder.resolve("report.txt"),
            "%d of %d files, %s".formatted(done, names.size(), total.report()));
      }
    }
    requireConformance(total);
  }

  private static void requireConformance(Tally total) {
    String report = total.report();
    System.out.print("sqllogictest, " + report);
    assertThat(total.wrongRows()).as(report).isEmpty();
    assertThat(total.failures().size())
        .as(report)
        .isLessThanOrEqualTo((int) (total.queries() * (1 - REQUIRED_SHARE)));
  }

  private List<Step> withSomeQueries(List<Step> steps) {
    List<Integer> queries =
        IntStream.range(0, steps.size()).filter(i -> steps.get(i).isQuery()).boxed().toList();
    Set<Integer> chosen = new HashSet<>(draw(queries, Integer.getInteger("slt.queries", 150)));
    return IntStream.range(0, steps.size())
        .filter(i -> chosen.contains(i) || !steps.get(i).isQuery())
        .mapToObj(steps::get)
        .toList();
  }

  private <T> List<T> draw(List<T> all, int count) {
    List<T> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return shuffled.subList(0, Math.min(count, all.size()));
  }
}
