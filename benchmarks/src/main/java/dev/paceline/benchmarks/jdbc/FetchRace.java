package dev.paceline.benchmarks.jdbc;

import dev.paceline.benchmarks.harness.Averages;
import dev.paceline.benchmarks.harness.Machine;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.RatioTable;
import dev.paceline.benchmarks.harness.Timing;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Reads every cell of a table through our remote driver and through DuckDB's embedded one. */
@Command(name = "fetch", description = "Every cell of TPC-H orders over JDBC.")
public final class FetchRace implements Callable<Integer> {
  private static final int WARMUPS = 2;
  private static final int ROUNDS = 5;

  @Mixin private Tpch tpch = new Tpch();

  @Option(
      names = "--stock",
      description = "Also time Avatica's stock client, once in each encoding.")
  private boolean stock;

  /** The ways in which tools read cells. Each gives a number that depends on the value. */
  private enum Getters {
    TYPED {
      @Override
      long read(ResultSet row, int column, int type) throws SQLException {
        return switch (type) {
          case Types.BIGINT -> row.getLong(column);
          case Types.DECIMAL -> row.getBigDecimal(column).longValue();
          case Types.DATE -> row.getDate(column).hashCode();
          default -> row.getString(column).length();
        };
      }
    },
    GET_STRING {
      @Override
      long read(ResultSet row, int column, int type) throws SQLException {
        return row.getString(column).length();
      }
    },
    GET_OBJECT {
      @Override
      long read(ResultSet row, int column, int type) throws SQLException {
        Object value = row.getObject(column);
        // DuckDB gives a LocalDate and we a java.sql.Date, so dates are only counted.
        return value instanceof String text
            ? text.length()
            : value instanceof Number number ? number.longValue() : value == null ? 0 : 1;
      }
    };

    abstract long read(ResultSet row, int column, int type) throws SQLException;
  }

  private record Pass(long rows, long checksum, double millis) {}

  @Override
  public Integer call() throws Exception {
    Path folder = tpch.folder(1);
    RatioTable table = new RatioTable("Time, ms", List.of("Paceline remote", "DuckDB embedded"));
    try (ServerProcess server = new ServerProcess(folder, "2g");
        Connection ours = DriverManager.getConnection(server.url());
        Connection theirs = Tpch.duckDbWithOrders(folder)) {
      System.out.println(Machine.describe());
      for (Getters getters : Getters.values()) {
        race(getters, ours, theirs, table);
      }
      System.out.println("\n" + table.text());
      for (String encoding : stock ? List.of("protobuf", "json") : List.<String>of()) {
        try (Connection client = DriverManager.getConnection(server.stockUrl(encoding))) {
          Pass pass = pass(client, Getters.TYPED);
          System.out.printf(
              "Stock client, %s: %,.0f rows/s%n", encoding, rate(pass.rows(), pass.millis()));
        }
      }
    }
    return 0;
  }

  private static void race(Getters getters, Connection ours, Connection theirs, RatioTable table)
      throws SQLException {
    double[] our = new double[ROUNDS];
    double[] their = new double[ROUNDS];
    long rows = 0;
    for (int round = -WARMUPS; round < ROUNDS; round++) {
      Pass mine = pass(ours, getters);
      Pass peer = pass(theirs, getters);
      if (mine.rows() != peer.rows() || mine.checksum() != peer.checksum()) {
        throw new RaceException("The answers differ: " + mine + " and " + peer);
      }
      rows = mine.rows();
      our[Math.max(0, round)] = mine.millis();
      their[Math.max(0, round)] = peer.millis();
    }
    String name = getters.name().toLowerCase(Locale.ROOT);
    table.add(name, Averages.median(our), Averages.median(their));
    System.out.printf(
        "%s: %,.0f rows/s against %,.0f%n",
        name, rate(rows, Averages.median(our)), rate(rows, Averages.median(their)));
  }

  private static Pass pass(Connection connection, Getters getters) throws SQLException {
    long start = System.nanoTime();
    long rows = 0;
    long checksum = 0;
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT * FROM orders")) {
      int[] types = new int[result.getMetaData().getColumnCount()];
      for (int index = 0; index < types.length; index++) {
        types[index] = result.getMetaData().getColumnType(index + 1);
      }
      for (; result.next(); rows++) {
        for (int index = 0; index < types.length; index++) {
          checksum += getters.read(result, index + 1, types[index]);
        }
      }
    }
    return new Pass(rows, checksum, Timing.millisSince(start));
  }

  private static double rate(long rows, double millis) {
    return 1000 * rows / millis;
  }
}
