import java.nio.charset.StandardCharsets;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs the statements on stdin in Spark SQL, and prints their rows. It needs Spark's own jars. */
class SparkSql {
  public static void main(String[] args) throws Exception {
    String script = new String(System.in.readAllBytes(), StandardCharsets.UTF_8);
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.shuffle.partitions", "1")
            .config("spark.sql.adaptive.enabled", "false")
            .getOrCreate()) {
      for (String statement : script.split(";\n")) {
        for (Row row : spark.sql(statement).collectAsList()) {
          System.out.println(row.mkString("|"));
        }
      }
    }
  }
}
