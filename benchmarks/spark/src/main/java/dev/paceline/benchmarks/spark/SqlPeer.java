package dev.paceline.benchmarks.spark;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Runs SQL from stdin on Spark. The arguments are the number of cores and the master.
 *
 * <p>A request is two UTF strings, a verb and a statement; replies are serialized objects on
 * stdout. {@code time} gives a {@code long[]} of nanoseconds and rows. {@code answer} gives the
 * labels as a {@code String[]}, an {@code Object[]} for each row, and an empty one at the end. A
 * {@code String} at any point is an error, and ends the reply.
 */
public final class SqlPeer {
  private final SparkSession spark;
  private final ObjectOutputStream replies;

  private SqlPeer(SparkSession spark, ObjectOutputStream replies) {
    this.spark = spark;
    this.replies = replies;
  }

  public static void main(String[] args) throws IOException {
    var stdout = System.out;
    System.setOut(System.err);
    SparkSession spark =
        SparkSession.builder()
            .master(args[1])
            // The default of 200 partitions is meant for a large cluster.
            .config("spark.sql.shuffle.partitions", 2L * Integer.parseInt(args[0]))
            .config("spark.sql.ansi.doubleQuotedIdentifiers", true)
            .config("spark.sql.timestampType", "TIMESTAMP_NTZ")
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.datetime.java8API.enabled", true)
            .config("spark.driver.maxResultSize", 0)
            .getOrCreate();
    // The stream's header tells the race that Spark is up, so starting is not timed as loading.
    var replies = new ObjectOutputStream(stdout);
    replies.flush();
    try (var requests = new DataInputStream(System.in)) {
      SqlPeer peer = new SqlPeer(spark, replies);
      while (true) {
        peer.serve(requests.readUTF(), requests.readUTF());
      }
    } catch (EOFException raceIsOver) {
      spark.stop();
    }
  }

  private void serve(String verb, String sql) throws IOException {
    try {
      if (verb.equals("time")) {
        time(sql);
      } else {
        answer(sql);
      }
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      replies.writeObject(e.toString().lines().findFirst().orElseThrow());
    }
    replies.flush();
  }

  private void time(String sql) throws IOException {
    long start = System.nanoTime();
    long rows = spark.sql(sql).collectAsList().size();
    replies.writeObject(new long[] {System.nanoTime() - start, rows});
  }

  private void answer(String sql) throws IOException {
    Dataset<Row> result = spark.sql(sql);
    replies.writeObject(result.columns());
    for (Iterator<Row> rows = result.toLocalIterator(); rows.hasNext(); ) {
      Row row = rows.next();
      Object[] cells = new Object[row.size()];
      Arrays.setAll(cells, column -> withoutZone(row.get(column)));
      replies.writeObject(cells);
      replies.reset();
    }
    replies.writeObject(new Object[0]);
  }

  /** Spark's date_trunc puts its result in the session's zone; the other engines give it none. */
  private static Object withoutZone(Object cell) {
    return cell instanceof Instant instant
        ? LocalDateTime.ofInstant(instant, ZoneOffset.UTC)
        : cell;
  }
}
