package dev.paceline.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TagFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/**
 * Runs other modules' tests, unchanged, with the cluster as the default master. Those that reach
 * into their tasks' JVM are tagged "one-jvm" and left out. -Dsuite=REGEX picks some.
 */
@Tag("slow")
@Order(2)
@Timeout(600)
@ExtendWith(TestCluster.class)
class SharedSuitesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "dev.paceline.rdd.AccumulatorTest",
        "dev.paceline.rdd.ActionsTest",
        "dev.paceline.rdd.OperationChainPropertyTest",
        "dev.paceline.rdd.PairRddTest",
        "dev.paceline.rdd.SchedulerTest",
        "dev.paceline.rdd.SourcesTest",
        "dev.paceline.rdd.TransformationsTest",
        "dev.paceline.sql.ScriptsTest",
        "dev.paceline.sql.formats.JsonTest",
        "dev.paceline.sql.formats.ParquetTest",
        "dev.paceline.examples.RddExamplesTest",
        "dev.paceline.examples.MovedBikesTest"
      })
  void passesOnTheCluster(String testClass) {
    run(testClass, "one-jvm", "slow");
  }

  /** These start servers of their own, which the executors connect to. */
  @ParameterizedTest
  @ValueSource(strings = {"dev.paceline.sql.formats.PostgresTest", "dev.paceline.hadoop.HdfsTest"})
  void storeServesTheCluster(String testClass) {
    assumeTrue(
        ClassLoader.getSystemResource(testClass.replace('.', '/') + ".class") != null,
        "Needs the profile hadoop");
    run(testClass, "one-jvm");
  }

  private static void run(String testClass, String... excludedTags) {
    assumeTrue(testClass.matches(System.getProperty("suite", ".*")));
    SummaryGeneratingListener listener = new SummaryGeneratingListener();

    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectClass(testClass))
                .filters(TagFilter.excludeTags(excludedTags))
                // Their limits suit the local backend, and this class has its own.
                .configurationParameter("junit.jupiter.execution.timeout.mode", "disabled")
                .configurationParameter("jqwik.database", "")
                .configurationParameter("jqwik.reporting.onlyfailures", "true")
                .configurationParameter("jqwik.seeds.whenfixed", "ALLOW")
                .build(),
            listener);

    TestExecutionSummary summary = listener.getSummary();
    StringWriter failures = new StringWriter();
    summary.printFailuresTo(new PrintWriter(failures), 8);
    assertThat(summary.getTotalFailureCount()).withFailMessage(failures::toString).isZero();
    assumeTrue(summary.getContainersAbortedCount() == 0, "It lacks what it needs");
    assertThat(summary.getTestsSucceededCount()).isPositive();
    System.out.printf(
        "%s: %d passed on the cluster in %d ms%n",
        testClass,
        summary.getTestsSucceededCount(),
        summary.getTimeFinished() - summary.getTimeStarted());
  }
}
