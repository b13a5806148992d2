package dev.paceline.server.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.paceline.jdbc.PacelineDriver;
import java.io.File;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver in a class loader of its own, as in an application server. */
class UnloadingTest {
  @TempDir Path data;
  @TempDir Path cache;
  @TempDir Path spill;

  /** Runs inside that loader. */
  public static final class Application {
    /** Returns the rows that it has read. */
    public static long use(String url) throws SQLException {
      long rows = 0;
      try (Connection connection = new PacelineDriver().connect(url, new Properties());
          Statement statement = connection.createStatement()) {
        statement.setQueryTimeout(600);
        statement.execute(
            "CREATE TEMP TABLE t AS SELECT range AS id, 'n' || range * 3 AS text FROM range(60000)");
        try (ResultSet result =
            statement.executeQuery(
                "SELECT text, rank() OVER (ORDER BY text), DATE '2024-01-01' + 1, (SELECT max(b) FROM pairs)"
                    + " FROM t JOIN pairs ON a = id % 2 + 1 ORDER BY 2")) {
          while (result.next()) {
            rows += result.getObject(3) == null ? 0 : 1;
          }
        }
      }
      // Every driver registers itself, and a server does this much when it stops an application.
      // Listing the drivers loads further ones, so it does it twice.
      DriverManager.getDrivers();
      for (Driver driver : Collections.list(DriverManager.getDrivers())) {
        if (driver.getClass().getClassLoader() == Application.class.getClassLoader()) {
          DriverManager.deregisterDriver(driver);
        }
      }
      return rows;
    }
  }

  @Test
  @Tag("slow")
  void closingTheLastConnectionLeavesNoThreadFileOrClassBehind() throws Exception {
    Files.writeString(data.resolve("pairs.csv"), "a,b\n1,x\n2,y\n");
    Set<Thread> before = Thread.getAllStackTraces().keySet();

    WeakReference<ClassLoader> loader = useInOwnLoader();

    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> !before.contains(thread))
        .isEmpty();
    assertThat(spill).isEmptyDirectory();
    // Generated classes have loaders below this one, so it cannot go before they do.
    for (int collections = 0; collections < 5 && !loader.refersTo(null); collections++) {
      System.gc();
      Thread.sleep(50);
    }
    assertThat(loader.refersTo(null)).as("the loader was collected").isTrue();
  }

  private WeakReference<ClassLoader> useInOwnLoader() throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      // DuckDB's driver starts threads of its own when DriverManager lists the drivers.
      if (!entry.contains("duckdb")) {
        path.add(Path.of(entry).toUri().toURL());
      }
    }
    String url =
        "jdbc:paceline:%s;memory_limit=300KB;cache_dir=%s;spill_dir=%s"
            .formatted(data, cache, spill);
    DriverManager.getDrivers();
    try (URLClassLoader loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Object rows =
          loader
              .loadClass(Application.class.getName())
              .getMethod("use", String.class)
              .invoke(null, url);
      assertThat(rows).isEqualTo(60_000L);
      return new WeakReference<>(loader);
    }
  }
}
