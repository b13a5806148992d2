package dev.paceline.server.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.server.internal.auth.Credentials;
import dev.paceline.server.internal.auth.Logins;
import dev.paceline.server.internal.auth.UserFile;
import dev.paceline.server.internal.monitor.EventLog;
import dev.paceline.server.internal.monitor.Reports.QueryReport;
import dev.paceline.server.internal.monitor.Reports.SettingReport;
import dev.paceline.server.internal.monitor.Reports.StorageReport;
import dev.paceline.server.internal.monitor.State;
import dev.paceline.server.internal.notebook.MarkedScript;
import dev.paceline.server.internal.notebook.Notebook;
import dev.paceline.server.internal.notebook.NotebookStore;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files of the first release, which every later one must open. Add to them, but change none. */
class StoredFormatsTest {
  private static final Path STORED = Path.of("src/test/resources/stored");

  @Test
  void aNotebookOpensAndRuns(@TempDir Path own) throws IOException {
    Notebook notebook =
        new NotebookStore(own, Optional.of(STORED))
            .read("ana", "version-1")
            .orElseThrow()
            .notebook();

    assertThat(notebook.title()).isEqualTo("Docks in Köln");
    assertThat(notebook.paragraphs().get(0).text()).isEqualTo("# Docks\n%sql starts a query.");
    assertThat(notebook.paragraphs().get(1).options()).containsEntry("view", "bar");
    assertThat(MarkedScript.toSql(Files.readString(STORED.resolve("version-1.notebook")), ""))
        .contains("WHERE docks >= 19 ")
        .doesNotContain("Docks");
  }

  @Test
  void anEventLogOpens() {
    EventLog log = EventLog.open(STORED.resolve("version-1.jsonl"));

    QueryReport query = log.queries().newestFirst().get(0);
    assertThat(query.sql()).isEqualTo("SELECT count(*) FROM stations");
    assertThat(query.state()).isEqualTo(State.SUCCEEDED);
    assertThat(query.plan()).isNotEmpty();
    assertThat(log.jobs().newestFirst().get(0).stages().get(0).attempts()).isNotEmpty();
    assertThat(log.storage()).extracting(StorageReport::name).contains("stations.csv");
    assertThat(log.settings()).extracting(SettingReport::name).contains("threads");
    assertThat(log.status().executors()).hasSize(1);
  }

  /** The hash is from Python's hashlib. */
  @Test
  void aUserLogsIn() {
    Logins logins = Logins.of(new UserFile(STORED.resolve("users.txt")));

    assertThat(
            logins.identify(
                InetAddress.getLoopbackAddress(), Optional.of(new Credentials("ana", "pässword"))))
        .isEqualTo("ana");
  }
}
