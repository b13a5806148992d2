package dev.paceline.hadoop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.rdd.Pair;
import dev.paceline.rdd.PairRdd;
import dev.paceline.rdd.RddContext;
import dev.paceline.sql.Paceline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.io.ArrayWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.LineRecordReader;
import org.apache.hadoop.mapreduce.lib.input.SequenceFileInputFormat;
import org.apache.hadoop.mapreduce.lib.input.TextInputFormat;
import org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A real HDFS, which the test starts on the loopback address. The Spark backend's tests run this
 * too.
 */
@Tag("slow")
class HdfsTest {
  private static final String MOUNT = "paceline.hadoop.fs.viewfs.mounttable.shop.linkFallback";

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
    System.setProperty(MOUNT, root);
    db = Paceline.inMemory(Map.of("cache_dir", home.resolve("cache").toString()));
  }

  @AfterAll
  static void stop() {
    System.clearProperty(MOUNT);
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

  private static List<String> dataHosts() {
    return List.of(cluster.getDataNodes().get(0).getDatanodeId().getHostName());
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "csv.gz", "parquet", "jsonl", "arrow", "orc"})
  void tablesAreWrittenReadAndSeenToChange(String extension) {
    String file = "'" + root + "/tables/t." + extension + "'";
    db.sql("COPY (SELECT i, 'n' || i AS name FROM range(5000) t(i)) TO " + file);
    assertThat(value("SELECT sum(i) || max(name) FROM " + file)).isEqualTo("12497500n999");
    assertThat(db.sql("SELECT name FROM " + file).rdd().preferredLocations(0))
        .isEqualTo(dataHosts());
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
    assertThat(value("SELECT count(*) FROM '" + root + "/**/k=*0/**/part-?.parquet'"))
        .isEqualTo("3");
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
    assertThat(context.textFile(root + "/text").preferredLocations(0)).isEqualTo(dataHosts());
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
    RddContext context = db.context();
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
      assertThat(read.preferredLocations(0)).isEqualTo(dataHosts());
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

  @Test
  void aFileOfManySplitsIsReadWhole() {
    String file = "'" + root + "/large.csv'";
    db.sql("COPY (SELECT i, repeat('x', 40) || i AS note FROM range(150000) t(i)) TO " + file);

    assertThat(value("SELECT count(DISTINCT note) || ' ' || sum(i) FROM " + file))
        .isEqualTo("150000 11249925000");
  }

  /** Only a system property of this JVM says where the URLs lead. */
  @Test
  @SuppressWarnings("unchecked") // The class of a generic format is a raw type.
  void theSitesSettingsReachEveryTask() {
    db.sql("COPY (SELECT 7 AS i) TO 'viewfs://shop/mounted/t.csv'");
    HadoopRdds.saveAsHadoopFile(
        db.context()
            .range(0, 10)
            .mapToPair(n -> Pair.of(new LongWritable(n % 2), new Text("v" + n))),
        "viewfs://shop/mounted/pairs",
        LongWritable.class,
        Text.class,
        SequenceFileOutputFormat.class,
        new Configuration());
    PairRdd<LongWritable, Text> pairs =
        HadoopRdds.newApiHadoopFile(
            db.context(),
            "viewfs://shop/mounted/pairs",
            SequenceFileInputFormat.class,
            new Configuration());

    assertThat(value("FROM 'viewfs://shop/mounted/t.csv'")).isEqualTo("7");
    assertThat(pairs.reduceByKey((a, b) -> a.compareTo(b) > 0 ? a : b).collectAsMap())
        .isEqualTo(
            Map.of(new LongWritable(0), new Text("v8"), new LongWritable(1), new Text("v9")));
  }

  @Test
  void aFailedSaveLeavesNoPart() throws IOException {
    PairRdd<Long, Long> pairs =
        db.context().range(0, 8, 1, 8).mapToPair(n -> Pair.of(n, 1 / (7 - n)));

    assertThatThrownBy(
            () ->
                HadoopRdds.saveAsHadoopFile(
                    pairs,
                    root + "/failed",
                    Long.class,
                    Long.class,
                    TextOutputFormat.class,
                    new Configuration()))
        .hasMessageContaining("by zero");
    assertThat(cluster.getFileSystem().globStatus(new org.apache.hadoop.fs.Path("/failed/part*")))
        .isEmpty();
  }

  /** Gives each line in the same array, whose class Hadoop could not clone. */
  public static final class ReusedArrays extends FileInputFormat<LongWritable, ArrayWritable> {
    @Override
    public RecordReader<LongWritable, ArrayWritable> createRecordReader(
        InputSplit split, TaskAttemptContext attempt) {
      return new RecordReader<>() {
        private final LineRecordReader lines = new LineRecordReader();
        private final ArrayWritable array = new ArrayWritable(Text.class);

        @Override
        public void initialize(InputSplit split, TaskAttemptContext attempt) throws IOException {
          lines.initialize(split, attempt);
        }

        @Override
        public boolean nextKeyValue() throws IOException {
          return lines.nextKeyValue();
        }

        @Override
        public LongWritable getCurrentKey() {
          return lines.getCurrentKey();
        }

        @Override
        public ArrayWritable getCurrentValue() {
          array.set(new Text[] {lines.getCurrentValue()});
          return array;
        }

        @Override
        public float getProgress() {
          return 0;
        }

        @Override
        public void close() throws IOException {
          lines.close();
        }
      };
    }
  }

  @Test
  void noTwoPairsShareAWritable() {
    db.context().parallelize(List.of("a", "b"), 1).saveAsTextFile(root + "/letters");

    assertThat(
            HadoopRdds.newApiHadoopFile(
                    db.context(), root + "/letters", ReusedArrays.class, new Configuration())
                .collect())
        .map(pair -> pair.key() + pair.value().toStrings()[0])
        .containsExactly("0a", "2b");
  }
}
