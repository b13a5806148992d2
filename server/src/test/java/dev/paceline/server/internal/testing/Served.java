package dev.paceline.server.internal.testing;

import dev.paceline.server.internal.engine.EngineService;
import dev.paceline.sql.internal.session.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;

/** A real engine on a small folder, with a real server in front of it. */
public final class Served implements AutoCloseable {
  public final Path folder;
  public final TestServer server;
  private final Engine engine;

  public Served(Path parent, boolean writable) throws IOException {
    folder = Files.createDirectory(parent.resolve("served"));
    Files.writeString(
        folder.resolve("rides.csv"),
        """
        id,Rider Name,fare,day,at,member
        1,Zoë,12.50,2024-03-10,2024-03-10 02:30:00.123456,true
        2,,-0.25,1999-12-31,1969-12-31 23:59:59,false
        3,O'Neil,,,,
        """);
    Files.writeString(folder.resolve("ride_log.csv"), "id,note\n1,late\n");
    Files.writeString(folder.resolve("rideXlog.csv"), "id\n7\n");
    Files.writeString(folder.resolve("broken.csv"), "a,b\n1,2\n3,\"never closed\n");
    Files.writeString(
        Files.createDirectory(folder.resolve("drift")).resolve("1.csv"), "a,b\n1,2\n");
    Files.writeString(folder.resolve("drift/2.csv"), "a,c\n3,4\n");
    engine = Engine.open(folder, Map.of());
    server = new TestServer(EngineService.forRemoteUsers(engine, writable));
  }

  public Connection connect(boolean embedded) throws SQLException {
    return embedded
        ? DriverManager.getConnection("jdbc:paceline:" + folder)
        : server.connect(Client.OURS);
  }

  @Override
  public void close() {
    server.close();
    engine.close();
  }
}
