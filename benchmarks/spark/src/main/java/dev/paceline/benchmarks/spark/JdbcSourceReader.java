package dev.paceline.benchmarks.spark;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/**
 * Reads the table {@code orders} with Spark's JDBC source, and prints the rows of a query over it.
 * The arguments are the driver's jar, the URL and the query.
 */
public final class JdbcSourceReader {
  private JdbcSourceReader() {}

  public static void main(String[] arguments) throws Exception {
    // As spark-submit does for --jars.
    URL[] driver = {Path.of(arguments[0]).toUri().toURL()};
    Thread.currentThread().setContextClassLoader(new URLClassLoader(driver));
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.jars", arguments[0])
            .getOrCreate();
    spark
        .read()
        .format("jdbc")
        .option("driver", "dev.paceline.jdbc.PacelineDriver")
        .option("url", arguments[1])
        .option("dbtable", "orders")
        .option("partitionColumn", "o_orderkey")
        .option("lowerBound", 0)
        .option("upperBound", 60_000)
        .option("numPartitions", 4)
        .load()
        .createOrReplaceTempView("orders");
    spark.sql(arguments[2]).collectAsList().forEach(row -> System.out.println(row.mkString("|")));
    spark.stop();
  }
}
