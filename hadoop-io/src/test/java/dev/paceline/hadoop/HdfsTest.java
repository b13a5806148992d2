package dev.paceline.hadoop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.rdd.internal.engine.Primitives;
import dev.paceline.rdd.internal.file.TextFiles;
import dev.paceline.sql.Paceline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.lib.input.TextInputFormat;
import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real HDFS, which the test starts on the loopback address. */
@Tag("slow")
class HdfsTest {
  @TempDir static Path home;

  private static MiniDFSCluster cluster;
  private static String root;
  private static Paceline db;

  @BeforeAll
  static void start() throws IOException {
    Configuration configuration = new Configuration();
    configuration.setInt("dfs.replication", 1);
    cluster =
        new MiniDFSCluster.Builder(configuration, home.resolve("dfs").toFile())
            .numDataNodes(1)
            .build();
    root = "hdfs://127.0.0.1:" + cluster.getNameNodePort();
    db = Paceline.inMemory(Map.of("cache_dir", home.resolve("cache").toString()));
    Primitives.rehearseCluster(db.context());
  }

  @AfterAll
  static void stop() {
    if (db != null) {
      db.close();
    }
    if (cluster != null) {
      cluster.shutdown();
    }
  }

  private static Object value(String sql) {
    return db.sql(sql).rows().get(0).get(0).toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "csv.gz", "parquet", "jsonl", "arrow"})
  void tablesAreWrittenReadAndSeenToChange(String extension) {
    String file = "'" + root + "/tables/t." + extension + "'";
    db.sql("COPY (SELECT i, 'n' || i AS name FROM range(5000) t(i)) TO " + file);
    assertThat(value("SELECT sum(i) || max(name) FROM " + file)).isEqualTo("12497500n999");
    db.sql("COPY (SELECT 7 AS i) TO " + file);
    assertThat(value("SELECT sum(i) FROM " + file)).isEqualTo("7");
  }

  @Test
  void foldersGlobsAndMissingFiles() {
    db.sql(
        "COPY (SELECT i, 'a b' || i % 3 AS k FROM range(9) t(i)) TO '"
            + root
            + "/parts' (FORMAT parquet, PARTITION_BY k)");
    assertThat(value("SELECT sum(i) FROM '" + root + "/parts' WHERE k = 'a b1'")).isEqualTo("12");
    assertThat(value("SELECT count(*) FROM '" + root + "/parts/*{0,2}/*.parquet'")).isEqualTo("6");
    assertThatThrownBy(() -> db.sql("FROM '" + root + "/absent.csv'"))
        .hasMessageContaining("absent.csv does not exist");
  }

  @Test
  void rddsAreSavedAndReadNearTheirBlocks() throws Exception {
    List<String> lines = IntStream.range(0, 1000).mapToObj(i -> "line " + i).toList();
    RddContext context = db.context();
    context.parallelize(lines, 3).saveAsTextFile(root + "/text");
    context.parallelize(lines, 2).saveAsObjectFile(root + "/objects");
    assertThat(context.textFile(root + "/text", 7).collect()).isEqualTo(lines);
    assertThat(context.objectFile(root + "/objects").collect()).isEqualTo(lines);
    assertThatThrownBy(() -> context.parallelize(lines).saveAsTextFile(root + "/text"))
        .hasMessageContaining("exists already");
    TextFiles.Lines source = new TextFiles.Lines(root + "/text", 1);
    assertThat(source.preferredLocations(source.splits().get(0)))
        .containsExactly(cluster.getDataNodes().get(0).getDatanodeId().getHostName());
  }

  @Test
  void anyFormatOfEitherApi() {
    Configuration configuration = new Configuration();
    PairRdd<String, Integer> pairs =
        db.context().parallelize(List.of(1, 2, 3), 2).mapToPair(n -> Pair.of("k" + n, n));
    HadoopRdds.saveAsHadoopFile(
        pairs, root + "/new", String.class, Integer.class, TextOutputFormat.class, configuration);
    HadoopRdds.saveAsHadoopFile(
        pairs,
        root + "/old",
        String.class,
        Integer.class,
        org.apache.hadoop.mapred.TextOutputFormat.class,
        configuration);
    // A rehearsal of a cluster would serialize the Writables, which a cluster's task never does.
    try (RddContext context = RddContext.local(2)) {
      for (PairRdd<LongWritable, Text> read :
          List.of(
              HadoopRdds.newApiHadoopFile(
                  context, root + "/old", TextInputFormat.class, configuration),
              HadoopRdds.hadoopFile(
                  context,
                  root + "/new",
                  org.apache.hadoop.mapred.TextInputFormat.class,
                  configuration))) {
        assertThat(read.values().collect())
            .map(Text::toString)
            .containsExactlyInAnyOrder("k1\t1", "k2\t2", "k3\t3");
      }
    }
    assertThatThrownBy(
            () ->
                HadoopRdds.saveAsHadoopFile(
                    pairs,
                    root + "/new",
                    String.class,
                    Integer.class,
                    TextOutputFormat.class,
                    configuration))
        .hasMessageContaining("already exists");
  }
}
