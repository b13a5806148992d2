package dev.paceline.server.internal.cli;

import dev.paceline.formats.internal.load.LoadListener;
import dev.paceline.jdbc.internal.connection.JdbcConnection;
import dev.paceline.jdbc.internal.service.ConnectionUrl;
import dev.paceline.server.internal.engine.EngineService;
import dev.paceline.server.internal.output.ProgressBar;
import dev.paceline.sql.internal.session.Engine;
import java.io.IOException;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Starts sqlline on a folder or a URL. */
@Command(
    name = "shell",
    description = "Start an interactive shell (sqlline).",
    footer = {
      "  paceline shell --data examples/data",
      "  paceline shell --url jdbc:paceline://localhost:8765 --user ana"
    })
final class ShellCommand extends Subcommand {

  @Mixin DataOptions data = new DataOptions();

  @Option(names = "--url", paramLabel = "URL", description = "A JDBC URL, instead of --data.")
  @Nullable String url;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "The user for --url. The password is asked for, or is PACELINE_PASSWORD.")
  @Nullable String user;

  ShellCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException {
    require(url == null || !data.hasTables(), "Give --url, or --data and --table: not both.");
    require(url != null || user == null, "--user is for a server. Give its --url too.");
    require(!data.readsStdin(), "The shell needs stdin for itself.");
    if (url != null) {
      return runOn(url);
    }
    Optional<ProgressBar> bar = streams.progressBar();
    LoadListener listener = bar.isPresent() ? bar.get() : LoadListener.NONE;
    try (Engine engine = data.open(this)) {
      ConnectionUrl shown = ConnectionUrl.parse(ConnectionUrl.PREFIX, null);
      return Shell.run(
          streams,
          () ->
              new JdbcConnection(
                  new EngineService(engine.newSession(), listener, () -> {}), shown));
    }
  }

  private int runOn(String target) throws IOException {
    Properties properties = new Properties();
    properties.putAll(data.settings);
    if (user != null) {
      properties.setProperty("user", user);
      properties.setProperty("password", password());
    }
    return Shell.run(
        streams,
        () -> {
          try {
            DriverManager.getDriver(target);
          } catch (SQLException e) {
            throw new SQLException("--url must be like jdbc:paceline://host:port.", e);
          }
          return DriverManager.getConnection(target, properties);
        });
  }

  private String password() {
    return Optional.ofNullable(System.getenv("PACELINE_PASSWORD"))
        .or(() -> streams.keyboard().map(keys -> keys.readPassword("Password: ")).map(String::new))
        .orElse("");
  }
}
