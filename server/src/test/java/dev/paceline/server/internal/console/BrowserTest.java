package dev.paceline.server.internal.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.Jdbc;
import dev.paceline.server.internal.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/** The console as people use it, on the sample data. */
@Tag("slow")
class BrowserTest {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>";
  private static final String RUN = Keys.chord(Keys.SHIFT, Keys.ENTER);
  private static final String ADD_BELOW = Keys.chord(Keys.ALT, Keys.ENTER);

  @TempDir static Path folder;
  @AutoClose private static ServedConsole console;
  @AutoClose private static Browser browser;

  @BeforeAll
  static void start() throws IOException, SQLException {
    browser = new Browser(Files.createDirectory(folder.resolve("downloads")));
    Path data = Files.createDirectory(folder.resolve("data"));
    for (String file : List.of("trips.csv", "stations.csv", "tour.notebook")) {
      Files.copy(Path.of("../examples/data", file), data.resolve(file));
    }
    Files.writeString(
        data.resolve(HOSTILE + ".csv"), HOSTILE + ",n\n<script>alert(2)</script>,1\n");
    console =
        new ServedConsole(
            data, folder.resolve("notes"), null, TestServer.limits(64, 64, 8, 8, Duration.ZERO));
    // A JVM's first query can outlast the browser's patience on a busy machine.
    try (Connection jdbc = DriverManager.getConnection(Client.OURS.url(console.port()))) {
      Jdbc.rows(
          jdbc,
          "SELECT landmark, count(*) FROM stations WHERE dockcount > 1 GROUP BY 1 ORDER BY 1");
    }
  }

  @AfterEach
  void noScriptFailedOrBrokeThePolicy() {
    assertThat(browser.errors()).allMatch(error -> error.contains("status of 409"));
  }

  @Test
  void aQueryIsRunChartedAndFoundAgainAfterAReload() throws IOException {
    newNotebook("Towns");
    browser.paste(
        "SELECT landmark, count(*) AS n FROM stations WHERE dockcount > ${docks=0} GROUP BY 1 ORDER BY 1");
    browser.type(RUN);
    browser.find(".status", "4 rows");
    browser.clickButton("Bar chart");
    awaitSaved();
    List<String> towns =
        Files.readAllLines(folder.resolve("data/stations.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1)[5])
            .toList();
    List<String> bars =
        towns.stream()
            .distinct()
            .sorted()
            .map(town -> town + "=" + Collections.frequency(towns, town))
            .toList();
    assertThat(plotted()).isEqualTo(bars);

    browser.driver.navigate().refresh();
    assertThat(plotted()).isEqualTo(bars);
    assertThat(folder.resolve("notes/anonymous/towns.notebook"))
        .content()
        .contains("\"view\":\"bar\"", "FROM stations");

    browser.find(".form-fields input").sendKeys(Keys.END, Keys.BACK_SPACE, "999", Keys.ENTER);
    browser.find(".status", "0 rows");
    awaitSaved();
  }

  @Test
  void ofTwoNumericKeysTheOneWithFewerValuesGivesTheSeries() {
    newNotebook("Months");
    browser.paste(
        "SELECT y, m, y * m AS n FROM range(2023, 2025) a(y), range(1, 4) b(m) ORDER BY y, m");
    browser.type(RUN);
    browser.find(".status", "6 rows");
    browser.clickButton("Bar chart");
    awaitSaved();

    assertThat(plotted()).containsExactly("1=2023", "2=4046", "3=6069");
    assertThat(
            browser.strings(
                "return Chart.getChart(arguments[0]).data.datasets.map(it => it.label)",
                browser.find("canvas")))
        .containsExactly("2023", "2024");
  }

  @Test
  void aGraphThatFitsDoesNotScroll() {
    browser.open(console.url() + "#/jobs");
    browser.click(browser.find("td.main a", "parse stations.csv"));

    assertThat(
            browser.strings(
                "const [it] = arguments; return [it.scrollHeight - it.clientHeight, it.scrollWidth - it.clientWidth]",
                browser.find(".graph")))
        .containsExactly("0", "0");
  }

  @Test
  void aLongQueryIsFollowedToItsStagesAndCancelled() {
    newNotebook("Long");
    browser.paste(ServedConsole.LONG_QUERY);
    browser.type(RUN);
    awaitSaved();
    browser.find(".status-line .tasks", "0 of");
    browser.driver.navigate().refresh();
    browser.find(".status", "Running");
    browser.clickButton("Cancel");
    browser.find(".status", "Cancelled");

    browser.clickButton("Run");
    browser.find(".status-line .tasks");
    browser.click(browser.find(".status-line a"));
    browser.find(".graph .node", "ggregate");
    browser.click(browser.find("td.main a[href*='/stages/']"));
    browser.find("h1 .badge", "Running");
    browser.click(browser.find(".trail a", "Job"));
    browser.find(".graph .node", "Running");
    browser.click(browser.find(".page-head button", "Cancel"));
    browser.find("h1 .badge", "Cancelled");
    browser.driver.get(console.url() + "#/notebooks/long");
    browser.find(".output-note", "cancelled in the monitor");
  }

  @Test
  void theTourRunsAndLeadsToEveryPageOfTheMonitor() {
    browser.open(console.url() + "#/notebooks/tour");
    browser.click(browser.find("button", "Run all"));
    browser.find(".grid-rows .grid-row");
    assertThat(browser.texts(".status")).hasSize(6).allMatch(status -> status.endsWith(" rows"));
    assertThat(
            browser.strings(
                "return Object.values(Chart.instances).map(it => it.config.type + it.data.datasets.length)"))
        .containsExactly("line2", "bar1", "line1", "scatter4", "pie1");
    browser.click(browser.find("summary", "trips"));
    browser.find(".table-panel .notice", "Zip Code");
    browser.find(".dialect", "date_ordermdy");

    browser.click(browser.find(".paragraph:last-child .status-line a"));
    browser.find(".node.join", "Broadcast hash join");
    browser.click(browser.find("td.main a[href*='/stages/']"));
    browser.find(".lane .task-bar");
    Map.of(
            "Queries",
            "FROM trips",
            "Jobs",
            "parse trips.csv",
            "Stages",
            "scan trips",
            "Storage",
            "trips.csv",
            "Executors",
            "local",
            "Settings",
            "memory_limit")
        .forEach(
            (page, text) -> {
              browser.click(browser.find(".top-bar a", page));
              browser.find("h1", page);
              browser.find("main", text);
            });
  }

  @Test
  void htmlStaysTextEverywhere() {
    newNotebook(HOSTILE);
    browser.paste(
        "%md\n"
            + HOSTILE
            + "\n\n**bold** <b>x</b> [link](javascript:alert(3)) ![i](http://example.invalid/i.png)");
    browser.type(RUN, ADD_BELOW);
    browser.paste("SELECT * FROM \"" + HOSTILE + "\"");
    browser.type(RUN);
    browser.find(".grid-rows", "<script>alert(2)</script>");
    browser.click(browser.find("summary", HOSTILE));

    for (String place : List.of(".prose", ".grid-head", ".column-name")) {
      browser.find(place, HOSTILE);
    }
    assertThat(browser.texts(".prose strong")).containsExactly("bold");
    assertThat(browser.texts("main :is(img, script, b, a[href^=javascript])")).isEmpty();
    awaitSaved();
    for (String page : List.of("notebooks", "queries", "jobs", "stages", "storage")) {
      browser.open(console.url() + "#/" + page);
      browser.find("main", HOSTILE);
      assertThat(browser.texts("main :is(img, script)")).isEmpty();
    }
  }

  @Test
  void theKeyboardCompletesFindsAnErrorAndReorders() {
    newNotebook("Keys");
    browser.paste("SELECT  FROM trips t");
    browser.type(Keys.HOME, Keys.ARROW_RIGHT.toString().repeat(7), "t.Sub");
    browser.await(
        "one hint",
        () -> Optional.of(browser.texts(".CodeMirror-hint")).filter(hints -> hints.size() == 1));
    browser.type(Keys.ENTER, ADD_BELOW);
    browser.paste("SELECT ${n=1},\n  durration FROM trips");
    browser.type(RUN);
    assertThat(browser.find(".error-mark").getText()).isEqualTo("durration");

    browser.type(Keys.chord(Keys.ALT, Keys.SHIFT, Keys.ARROW_UP), Keys.TAB);
    assertThat(browser.driver.switchTo().activeElement())
        .isEqualTo(browser.find(".form-fields input"));
    awaitSaved();
    assertThat(folder.resolve("notes/anonymous/keys.notebook"))
        .content()
        .containsSubsequence("durration", "SELECT t.\"Subscription Type\" FROM trips t");
  }

  @Test
  void aLargeResultHasFewElementsSortsAndDownloadsWhole() throws IOException {
    newNotebook("Large");
    browser.paste("SELECT 9007199254740992 + n AS n FROM range(120000) r(n)");
    browser.type(RUN);
    browser.find(".cut", "cut after 100,000 rows");
    browser.click(browser.find(".grid-head button"));
    browser.click(browser.find(".grid-head button"));
    assertThat(browser.texts(".grid-rows .number"))
        .hasSizeLessThan(60)
        .startsWith("9007199254840991", "9007199254840990", "9007199254840989");

    browser.find(".grid").sendKeys(Keys.END);
    browser.find(".grid-rows .grid-row[aria-rowindex='100001']", "9007199254740992");
    browser.click(browser.find(".download"));
    Path file =
        browser.await(
            "download",
            () ->
                Optional.of(folder.resolve("downloads/large.csv"))
                    .filter(it -> it.toFile().length() > 0));
    assertThat(Files.readAllLines(file).size()).isEqualTo(120_001);
  }

  @Test
  void aSecondTabDoesNotOverwriteTheFirst() {
    newNotebook("Tabs");
    String first = browser.driver.getWindowHandle();
    browser.driver.switchTo().newWindow(WindowType.TAB);
    browser.open(console.url() + "#/notebooks/tabs");
    browser.find(".CodeMirror-focused");
    browser.paste("SELECT 'second tab'");
    awaitSaved();
    browser.driver.close();

    browser.driver.switchTo().window(first);
    browser.click(browser.find(".CodeMirror"));
    browser.paste("SELECT 'first tab'");
    browser.click(browser.find(".save-problem button", "Keep mine as a copy"));
    browser.find(".notebook-title[value='Tabs (copy)']");
    assertThat(folder.resolve("notes/anonymous/tabs.notebook")).content().contains("second tab");
    assertThat(folder.resolve("notes/anonymous/tabs-copy.notebook"))
        .content()
        .contains("first tab");
  }

  private static void newNotebook(String title) {
    browser.open(console.url());
    browser.find("button", "New notebook").sendKeys(Keys.ENTER);
    browser.find("dialog input").sendKeys(title, Keys.ENTER);
    browser.find(".CodeMirror-focused");
  }

  private static void awaitSaved() {
    browser.find(".save-state[data-state=saved]");
  }

  private static List<String> plotted() {
    return browser.strings(
        "const { data } = Chart.getChart(arguments[0]);"
            + " return data.labels.map((label, at) => label + '=' + data.datasets[0].data[at])",
        browser.find("canvas"));
  }
}
