package dev.paceline.server.internal.cli;

import static java.util.Objects.requireNonNullElseGet;

import dev.paceline.jdbc.internal.service.ConnectionUrl;
import dev.paceline.server.internal.auth.UserFile;
import dev.paceline.server.internal.console.Workbench;
import dev.paceline.server.internal.engine.EngineService;
import dev.paceline.server.internal.http.Tls;
import dev.paceline.server.internal.monitor.Monitor;
import dev.paceline.server.internal.notebook.NotebookStore;
import dev.paceline.server.internal.serve.Server;
import dev.paceline.sql.internal.session.Engine;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the server until it is told to stop. */
@Command(
    name = "serve",
    description = "Serve the tables over JDBC, and a web console with notebooks.",
    footer = {
      "  paceline serve --data examples/data",
      "  paceline serve --data /srv/csv --host 0.0.0.0 --users users.txt \\",
      "      --tls-cert cert.pem --tls-key key.pem"
    })
final class ServeCommand extends Subcommand {

  @Mixin DataOptions data = new DataOptions();
  @Mixin LimitOptions limits = new LimitOptions();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "8765 by default; 0 for any free one.")
  int port = ConnectionUrl.DEFAULT_PORT;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "The address to listen on, 127.0.0.1 by default. Beyond loopback, needs --users.")
  String host = "127.0.0.1";

  @Option(
      names = "--users",
      paramLabel = "FILE",
      description = "Admit only these (see paceline user).")
  @Nullable Path users;

  @Option(names = "--no-auth", description = "Admit anyone, even beyond loopback.")
  boolean noAuth;

  @Option(names = "--tls-cert", paramLabel = "FILE", description = "A certificate chain, as PEM.")
  @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its PKCS #8 key, as PEM.")
  @Nullable Path key;

  @Option(names = "--writable", description = "Let clients write more than temporary tables.")
  boolean writable;

  @Option(
      names = "--notebooks",
      paramLabel = "DIR",
      description = "Where notebooks are saved; under ~/.paceline by default.")
  @Nullable Path notebooks;

  @Option(
      names = "--event-log",
      paramLabel = "DIR",
      description = "Record queries and jobs there, for paceline history.")
  @Nullable Path eventLog;

  ServeCommand(Streams streams) {
    super(streams);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!data.hasTables()) {
      throw wrongUsage("There is nothing to serve. Give --data DIR.");
    }
    InetSocketAddress address = address();
    Server.Options options =
        new Server.Options(
            address,
            userFile(address),
            tls(),
            limits.toLimits(this),
            streams.err()::println,
            System::nanoTime);
    Optional<Path> dataFolder =
        Optional.ofNullable(data.folder).map(folder -> folder.toAbsolutePath().normalize());
    Path notebookFolder =
        requireNonNullElseGet(notebooks, () -> NotebookStore.defaultRoot(dataFolder));
    try (Engine engine = data.open(this);
        Monitor monitor =
            Monitor.of(
                engine,
                Optional.ofNullable(eventLog),
                warning -> streams.report("Warning", warning));
        Server server =
            new Server(
                EngineService.forRemoteUsers(engine, writable),
                options,
                Optional.of(
                    new Workbench.Parts(monitor, new NotebookStore(notebookFolder, dataFolder))))) {
      CountDownLatch stop = stopSignal();
      announce(options, server.port(), notebookFolder);
      monitor.logFile().ifPresent(file -> streams.err().println("Event log: " + file));
      stop.await();
      streams.err().println("Stopping.");
    }
    return 0;
  }

  private InetSocketAddress address() {
    checkPort(port);
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw wrongUsage("--host " + host + " is not a known address.");
    }
    return address;
  }

  private @Nullable UserFile userFile(InetSocketAddress address) {
    if (users == null) {
      if (!noAuth && !address.getAddress().isLoopbackAddress()) {
        throw wrongUsage(
            "On "
                + host
                + " other machines could read the data. Give --users FILE (made with"
                + " `paceline user add`), or --no-auth to admit anyone.");
      }
      return null;
    }
    if (noAuth) {
      throw wrongUsage("Give --users or --no-auth, not both.");
    }
    UserFile file = new UserFile(users);
    if (file.read().isEmpty()) {
      throw wrongUsage(users + " has no users. Add one with `paceline user add`.");
    }
    return file;
  }

  private @Nullable SslContext tls() {
    if (certificate != null && key != null) {
      return Tls.load(certificate, key);
    }
    if (certificate != null || key != null) {
      throw wrongUsage("TLS needs both --tls-cert and --tls-key.");
    }
    return null;
  }

  private void announce(Server.Options options, int boundPort, Path notebookFolder) {
    boolean secure = options.tls() != null;
    if (!secure && !options.address().getAddress().isLoopbackAddress()) {
      streams.report(
          "Warning", "Without --tls-cert, passwords and rows cross the network in clear.");
    }
    for (Path secret :
        Stream.of(users, key, eventLog, notebookFolder).filter(Objects::nonNull).toList()) {
      Path folder = data.folder;
      if (folder != null
          && secret.toAbsolutePath().normalize().startsWith(folder.toAbsolutePath().normalize())) {
        streams.report("Warning", secret + " is in the served folder, where clients can read it.");
      }
    }
    String place =
        (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host) + ":" + boundPort;
    PrintWriter err = streams.err();
    err.println("Listening on jdbc:paceline://" + place + (secure ? ";ssl=true" : ""));
    String web = (secure ? "https://" : "http://") + place;
    err.println("Avatica clients: jdbc:avatica:remote:url=" + web);
    err.println("Console: " + web + "/ (notebooks are saved in " + notebookFolder + ")");
  }
}
