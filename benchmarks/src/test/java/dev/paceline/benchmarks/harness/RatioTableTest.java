package dev.paceline.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class RatioTableTest {
  private final RatioTable table =
      new RatioTable("ms", List.of("ours", "peer")).add("a", 10, 80).add("b < c", 40, 20);

  @Test
  void summarisesTimesAndRatios() {
    assertThat(table.textWithSummary())
        .isEqualTo(
            """
            ms              ours   peer  ratio
            a               10.0   80.0   0.13
            b < c           40.0   20.0   2.00
            total           50.0  100.0   0.50
            geometric mean  20.0   40.0   0.50
            worst              -      -   2.00
            """);
  }

  @Test
  void failureVoidsTheTotalAndIsOwnedUpTo() {
    assertThat(table.add("d", Double.NaN, 5).textWithSummary())
        .containsPattern("total +- +105.0 +-\n")
        .contains("cover only 2 of 3 rows");
  }

  @Test
  void theChartIsXmlThatShowsEveryRatio() throws Exception {
    String svg = RatioChart.svg(table.add("d", Double.NaN, 5));
    var document =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(svg)));

    assertThat(document.getDocumentElement().getTextContent())
        .containsSubsequence("0.13", "b < c", "2.00", "failed", "geometric mean", "0.50");
  }

  @Test
  void theMedianOfAnEvenCountLiesBetweenTheMiddleValues() {
    assertThat(Averages.median(9, 1, 4, 2)).isEqualTo(3);
    assertThat(Averages.median(9, 1, 4)).isEqualTo(4);
  }
}
