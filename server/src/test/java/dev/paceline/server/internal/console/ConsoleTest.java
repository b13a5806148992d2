package dev.paceline.server.internal.console;

import static dev.paceline.server.internal.console.ServedConsole.LONG_QUERY;
import static dev.paceline.server.internal.console.WebClient.inState;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.paceline.server.internal.auth.PasswordHash;
import dev.paceline.server.internal.auth.UserFile;
import dev.paceline.server.internal.testing.Client;
import dev.paceline.server.internal.testing.Jdbc;
import dev.paceline.server.internal.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The console's calls, on a server with two users that runs one query at a time. */
class ConsoleTest {
  private static final String RUNS = "console/notebooks/n/runs/";

  @TempDir Path folder;
  @AutoClose private ServedConsole console;
  private WebClient ana;
  private WebClient bo;

  @BeforeEach
  void start() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    Files.writeString(data.resolve("rides.csv"), "id;town\n1;Ax\n2;Ax\n3;By\n");
    Files.writeString(data.resolve("towns.csv"), "town,size\nAx,10\nBy,20\n");
    UserFile users = new UserFile(folder.resolve("users"));
    users.put("ana", PasswordHash.of("ana", 10));
    users.put("bo", PasswordHash.of("bo", 10));
    console =
        new ServedConsole(
            data, folder.resolve("notes"), users, TestServer.limits(16, 16, 1, 1, Duration.ZERO));
    ana = new WebClient(console.url(), "ana");
    bo = new WebClient(console.url(), "bo");
  }

  @Test
  void everythingIsBehindTheLoginTheOriginGuardAndThePolicy() {
    for (String path : List.of("", "assets/main.js", "api/queries", "console/notebooks")) {
      assertThat(new WebClient(console.url(), null).status("GET", path)).isEqualTo(401);
      assertThat(ana.send("GET", path, "", "Origin", "http://example.invalid").statusCode())
          .isEqualTo(403);
      assertThat(
              ana.send("GET", path, "")
                  .headers()
                  .firstValue("Content-Security-Policy")
                  .orElseThrow())
          .contains("default-src 'none'", "script-src 'self';", "frame-ancestors 'none'")
          .doesNotContain("unsafe");
    }
  }

  @Test
  void badRequestsGetAMessageAndChangeNothing() {
    for (String path :
        List.of(
            "assets/../Console.class",
            "assets/ui/../../x.js",
            "assets/lib/marked/../x.js",
            "console/notebooks/..%2Fbo",
            "api/jobs/99999999999")) {
      assertThat(ana.status("GET", path)).as(path).isEqualTo(404);
    }
    for (String body :
        List.of(
            "",
            "null",
            "[1",
            "{}",
            "{\"title\":\"T\",\"paragraphs\":[null]}",
            "{\"title\":\" \",\"paragraphs\":[]}")) {
      HttpResponse<String> refused = ana.send("POST", "console/notebooks", body);
      assertThat(refused.statusCode()).as(body).isEqualTo(400);
      assertThat(refused.body()).startsWith("{\"error\":").doesNotContain("jackson", "Exception");
    }
    assertThat(ana.status("DELETE", "api/jobs")).isEqualTo(405);
    assertThat(ana.get("console/notebooks")).isEmpty();
  }

  @Test
  void aParagraphRunsItsStatementsWithItsFieldsBound() {
    JsonNode outcome =
        run(
            "CREATE TEMP TABLE t AS SELECT * FROM rides; SELECT 9007199254740993 AS n, ${who=x} AS who, NULL FROM t LIMIT ${n=1}",
            Map.of("who", "' OR 1=1 --"));

    assertThat(outcome.at("/result/rows"))
        .hasToString("[[\"9007199254740993\",\"' OR 1=1 --\",null]]");
    assertThat(outcome.get("written").asLong()).isEqualTo(3);
    assertThat(ana.get("console/notebooks/n/tables").findValuesAsText("name"))
        .containsExactly("rides", "t", "towns");
    assertThat(bo.get("console/notebooks/n/tables").findValuesAsText("name"))
        .containsExactly("rides", "towns");
    assertThat(ana.get("api/storage").findValuesAsText("name")).containsExactly("rides.csv", "t");
    assertThat(bo.get("api/storage").findValuesAsText("name")).containsExactly("rides.csv");
    assertThat(
            ana.call("POST", "console/notebooks/n/details", Map.of("table", "rides"))
                .at("/dialect/delimiter")
                .asText())
        .isEqualTo(";");
  }

  @Test
  void anErrorKnowsItsPlaceAndFilesStayConfined() {
    String text = "SELECT 1;\nSELECT '😀', ${n=1},\n  '😀', twon FROM rides";

    assertThat(run(text, Map.of()).at("/error/offset").asInt()).isEqualTo(text.indexOf("twon"));
    assertThat(run("SELECT * FROM read_csv('../users')", Map.of()).at("/error/message").asText())
        .contains("outside");
    assertThat(run("CREATE TABLE t (n INT)", Map.of()).at("/error/message").asText())
        .contains("read-only");
  }

  @Test
  void aLargeResultIsCutButItsDownloadIsWholeAndSafe() {
    JsonNode result =
        run("SELECT -n AS \"=n\", '=1+1' AS text FROM range(100005) r(n)", Map.of()).get("result");
    ana.call("POST", RUNS + "p/csv", "");
    List<String> lines = ana.send("GET", RUNS + "p/csv", "").body().lines().toList();

    assertThat(result.get("rows").size()).isEqualTo(100_000);
    assertThat(result.get("cut").asBoolean()).isTrue();
    assertThat(lines.size()).isEqualTo(100_006);
    assertThat(List.of(lines.get(0), lines.get(100_005)))
        .containsExactly("\uFEFF'=n,text", "-100004,'=1+1");
  }

  @Test
  void aDownloadThatFailsMidwayDoesNotPassForWhole() {
    run(
        "SELECT CAST(CASE WHEN n < 3000000 THEN '1' ELSE 'x' END AS INT) FROM range(3000001) r(n) OFFSET 2800000",
        Map.of());
    ana.call("POST", RUNS + "p/csv", "");

    assertThatThrownBy(() -> ana.send("GET", RUNS + "p/csv", ""))
        .isInstanceOf(UncheckedIOException.class);
  }

  @Test
  void aJdbcQueryShowsItsPlanItsJobsAndItsStages() throws SQLException {
    try (Connection jdbc =
            DriverManager.getConnection(Client.OURS.url(console.port()), "ana", "ana");
        Statement statement = jdbc.createStatement()) {
      statement.execute("SET broadcast_threshold = 0");
      assertThat(Jdbc.rows(jdbc, "SELECT id, size FROM rides JOIN towns USING (town)")).hasSize(3);
    }
    JsonNode query =
        ana.await("api/queries/" + ana.get("api/queries").at("/0/id"), inState("succeeded"));

    assertThat(query.get("rows").asLong()).isEqualTo(3);
    assertThat(query.get("plan"))
        .filteredOn(operator -> operator.get("text").asText().contains("hash join"))
        .singleElement()
        .satisfies(join -> assertThat(join.get("rows").asLong()).isEqualTo(3))
        .satisfies(join -> assertThat(join.get("timeMs").isNumber()).isTrue())
        .satisfies(join -> assertThat(join.get("inputs")).hasSize(2));
    assertThat(query.get("jobs").findValuesAsText("state")).containsOnly("succeeded");
  }

  @Test
  void usersSeeAndCancelOnlyTheirOwnWork() {
    ana.call("POST", "console/notebooks", Map.of("title", "n", "paragraphs", List.of()));
    String query = "api/queries/" + startLongQuery();
    String job = "api/jobs/" + ana.await("api/jobs", jobs -> !jobs.isEmpty()).at("/0/id");

    for (String list : List.of("api/queries", "api/jobs", "api/stages", "console/notebooks")) {
      assertThat(ana.get(list)).isNotEmpty();
      assertThat(bo.get(list)).isEmpty();
    }
    assertThat(ana.get("api/executors").at("/pools/0/name").asText()).isEqualTo("ana");
    assertThat(bo.get("api/executors").get("pools")).isEmpty();
    for (String path : List.of(query, job, RUNS + "long")) {
      assertThat(bo.status("GET", path)).isEqualTo(404);
      assertThat(bo.status("POST", path + "/cancel")).isEqualTo(404);
    }
    assertThat(ana.get(query).get("state").asText()).isEqualTo("running");

    ana.call("POST", job + "/cancel", "");
    assertThat(ana.await(RUNS + "long", inState("cancelled")).at("/error/message").asText())
        .contains("in the monitor");
    assertThat(List.of(ana.get(query), ana.await(job, inState("cancelled"))))
        .allMatch(inState("cancelled"));
  }

  @Test
  void runsQueueLikeAnyQueryAndEndWhenNobodyWatches() {
    startLongQuery();
    ana.call("POST", RUNS + "queued", Map.of("text", LONG_QUERY, "fields", Map.of()));
    ana.await(
        RUNS + "queued",
        unused -> ana.send("GET", "metrics", "").body().contains("paceline_queries_queued 1"));

    assertThat(ana.get(RUNS + "queued").get("state").asText()).isEqualTo("waiting");
    assertThat(run("SELECT 1", Map.of()).at("/error/message").asText())
        .contains("The server is busy");

    console.letTimePass(Duration.ofMinutes(11));
    for (String paragraph : List.of("long", "queued")) {
      assertThat(ana.await(RUNS + paragraph, inState("cancelled")).at("/error/message").asText())
          .contains("no page had watched");
    }
  }

  private long startLongQuery() {
    ana.call("POST", RUNS + "long", Map.of("text", LONG_QUERY, "fields", Map.of()));
    return ana.await(RUNS + "long", inState("running")).get("query").asLong();
  }

  private JsonNode run(String text, Map<String, String> fields) {
    ana.call("POST", RUNS + "p", Map.of("text", text, "fields", fields));
    return ana.await(RUNS + "p", inState("succeeded", "failed"));
  }
}
