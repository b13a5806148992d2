package dev.paceline.benchmarks.sql;

import dev.paceline.benchmarks.answer.Rows;
import dev.paceline.benchmarks.harness.RaceException;
import dev.paceline.benchmarks.harness.Spark;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Spark SQL with its tables cached, and its driver in a JVM of its own. Queries are timed inside
 * that JVM, so the pipe to it costs Spark nothing. {@code SqlPeer} documents the protocol.
 */
public final class SparkContender implements Contender {
  private static final String PEER = "dev.paceline.benchmarks.spark.SqlPeer";

  /** Twice ours, as Spark collects a whole result before it hands over a row. */
  private static final String HEAP = "-Xmx8g";

  private final Path folder;
  private final Process process;
  private final DataOutputStream requests;
  private final ObjectInputStream replies;

  SparkContender(Path folder, int threads) throws IOException, InterruptedException {
    this(folder, threads, "local[" + threads + "]", List.of(HEAP));
  }

  /** On a master that has so many cores, with options for the driver's JVM. */
  public SparkContender(Path folder, int cores, String master, List<String> options)
      throws IOException, InterruptedException {
    this.folder = folder;
    process = Spark.build().java(options, PEER, String.valueOf(cores), master).start();
    requests = new DataOutputStream(process.getOutputStream());
    replies = new ObjectInputStream(process.getInputStream());
  }

  @Override
  public String name() {
    return "Spark";
  }

  /** Spark rounds the averages and quotients of decimals to six places. */
  @Override
  public double tolerance() {
    return 1e-6;
  }

  @Override
  public void load(CsvTable table) throws SQLException {
    String columns =
        table.columns().stream()
            .map(column -> "`" + column.name() + "` " + column.type())
            .collect(Collectors.joining(", "));
    run(
        """
        CREATE TEMPORARY VIEW %s (%s) USING csv
        OPTIONS (path %s, header 'true', timestampNTZFormat 'M/d/yyyy H:mm')\
        """
            .formatted(table.name(), columns, Query.literal(table.glob(folder))));
    run("CACHE TABLE " + table.name());
  }

  @Override
  public Run run(String sql) throws SQLException {
    send("time", sql);
    long[] nanosAndRows = receive(long[].class);
    return new Run(nanosAndRows[0] / 1e6, nanosAndRows[1]);
  }

  @Override
  public Rows answer(String sql) throws SQLException {
    send("answer", sql);
    List<String> labels = List.of(receive(String[].class));
    return new Rows() {
      private boolean ended;

      @Override
      public List<String> labels() {
        return labels;
      }

      @Override
      public @Nullable List<@Nullable Object> next() throws SQLException {
        if (ended) {
          return null;
        }
        ended = true; // An error ends the answer too.
        Object[] cells = receive(Object[].class);
        ended = cells.length == 0;
        return ended ? null : Arrays.asList(cells);
      }

      @Override
      public void close() throws SQLException {
        while (!ended) {
          next();
        }
      }
    };
  }

  private void send(String verb, String sql) {
    try {
      requests.writeUTF(verb);
      requests.writeUTF(sql);
      requests.flush();
    } catch (IOException e) {
      throw stopped(e);
    }
  }

  private <T> T receive(Class<T> type) throws SQLException {
    try {
      Object reply = replies.readObject();
      if (reply instanceof String error) {
        throw new SQLException(error);
      }
      return type.cast(reply);
    } catch (IOException | ClassNotFoundException e) {
      throw stopped(e);
    }
  }

  private static RaceException stopped(Exception cause) {
    return new RaceException("Spark's JVM stopped answering; see its messages above.", cause);
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
