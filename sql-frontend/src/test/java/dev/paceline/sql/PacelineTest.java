package dev.paceline.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.paceline.error.QueryException;
import dev.paceline.rdd.Pair;
import dev.paceline.rdd.Rdd;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PacelineTest {
  private record Trip(long id, String startStation, Integer seconds, LocalDateTime startDate) {}

  private record Total(String station, long seconds) {}

  private static final class Longest implements Aggregator<String, String> {
    private String longest;

    @Override
    public void add(String value) {
      longest = (longest == null || value.length() > longest.length()) ? value : longest;
    }

    @Override
    public String result() {
      return longest;
    }
  }

  @TempDir Path folder;
  private Paceline db;

  @BeforeEach
  void open() throws IOException {
    Files.writeString(
        folder.resolve("trips.csv"),
        """
        ID,Start Station,Seconds,Start Date
        1,Market,60,8/29/2013 14:13
        2,Townsend,,8/30/2013 9:00
        3,Market,30,8/31/2013 23:59
        """);
    db = Paceline.open(folder);
  }

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void givesRowsByPositionAndName() {
    QueryResult result = db.sql("SELECT * FROM trips WHERE id < ? ORDER BY id", 3);

    assertThat(result.columnTypes()).containsExactly("BIGINT", "VARCHAR", "BIGINT", "TIMESTAMP");
    List<Row> rows = result.rows();
    assertThat(rows.get(0).getString("start_station")).isEqualTo("Market");
    assertThat(rows.get(0).getLong(2)).isEqualTo(60);
    assertThat(rows.get(1))
        .hasToString(
            "{ID=2, Start Station=Townsend, Seconds=null, Start Date=2013-08-30 09:00:00}");
    assertThatThrownBy(() -> rows.get(1).getLong("seconds")).hasMessageContaining("is NULL");
    assertThatThrownBy(() -> rows.get(1).get("secnods"))
        .hasMessageContaining("Did you mean \"Seconds\"?");
  }

  @Test
  void givesRecordsAndRefusesToLoseDigits() {
    assertThat(db.sql("FROM trips WHERE id = 2").records(Trip.class))
        .containsExactly(new Trip(2, "Townsend", null, LocalDateTime.of(2013, 8, 30, 9, 0)));
    assertThatThrownBy(() -> db.sql("SELECT 'a' AS station, 1.5 AS seconds").records(Total.class))
        .hasMessage("\"seconds\" is 1.5, which a long cannot hold.");
    assertThatThrownBy(() -> db.sql("SELECT 'a' AS station").records(Total.class))
        .hasMessageContaining("no column \"seconds\"");
  }

  @Test
  void runsStatementsAtOnceAndQueriesEachTime() {
    db.sql("CREATE TEMP TABLE notes (text VARCHAR)");
    QueryResult count = db.sql("SELECT count(*) FROM notes");

    assertThat(db.sql("INSERT INTO notes VALUES (?)", (Object[]) null).updateCount()).isEqualTo(1);
    assertThat(count.rows().get(0).getLong(0)).isEqualTo(1);
    assertThat(db.sql("SHOW TABLES").stream().map(row -> row.getString(0)))
        .containsExactly("notes", "trips");
    assertThatThrownBy(() -> db.sql("SELECT nothing FROM notes"))
        .isInstanceOf(QueryException.class);
  }

  @Test
  void goesFromSqlToAnRddAndBack() {
    Rdd<Total> totals =
        db.sql("FROM trips WHERE seconds IS NOT NULL")
            .rdd(Trip.class)
            .mapToPair(trip -> Pair.of(trip.startStation(), (long) trip.seconds()))
            .reduceByKey(Long::sum)
            .map(pair -> new Total(pair.key(), pair.value()));

    db.registerTable("totals", totals, Total.class);

    assertThat(db.sql("SELECT station, seconds * 2 AS seconds FROM totals").records(Total.class))
        .containsExactly(new Total("Market", 180));
    assertThat(
            db.sql("SELECT id FROM trips ORDER BY id DESC")
                .rdd()
                .map(row -> row.getLong(0))
                .collect())
        .containsExactly(3L, 2L, 1L);
  }

  @Test
  void anRddOfAJoinCanBeComputedTwice() {
    Rdd<Row> pairs =
        db.sql("SELECT a.id FROM trips a JOIN trips b USING (start_station) GROUP BY 1").rdd();

    assertThat(pairs.count()).isEqualTo(3);
    assertThat(pairs.distinct().count()).isEqualTo(3);
  }

  @Test
  void callsUsersFunctions() {
    db.registerFunction("minutes", long.class, double.class, seconds -> seconds / 60.0);
    db.registerFunction(
        "label", String.class, Long.class, String.class, (name, id) -> name + "#" + id);
    db.registerAggregate("longest", String.class, String.class, Longest::new);

    assertThat(
            db.sql(
                    "SELECT sum(minutes(seconds)) AS m, LONGEST(label(start_station, id)) AS l FROM"
                        + " trips")
                .rows()
                .get(0))
        .hasToString("{m=1.5, l=Townsend#2}");
    assertThatThrownBy(() -> db.registerFunction("f", Object.class, Long.class, x -> 1L))
        .hasMessageContaining("Object has no SQL type");
  }

  /** Gives its total, and how many values it has ever been given. */
  private static class Adding implements Aggregator<Long, String> {
    long total;
    private long added;

    @Override
    public void add(Long value) {
      total += value;
      added++;
    }

    @Override
    public String result() {
      return total + "/" + added;
    }
  }

  private static final class Sliding extends Adding {
    @Override
    public boolean remove(Long value) {
      total -= value;
      return true;
    }
  }

  @Test
  void aUsersAggregateFollowsAMovingFrame() {
    db.registerAggregate("adding", Long.class, String.class, Adding::new);
    db.registerAggregate("sliding", Long.class, String.class, Sliding::new);

    assertThat(
            db.sql(
                    "SELECT concat_ws(' ', adding(n) OVER w, sliding(n) OVER w, adding(n) OVER (ORDER BY i)) AS s FROM (SELECT i, nullif(i, 3) AS n FROM range(1, 6) t(i)) WINDOW w AS (ORDER BY i ROWS 1 PRECEDING) ORDER BY i")
                .rows())
        .map(row -> row.getString("s"))
        .containsExactly(
            "1/1 1/1 1/1", "3/2 3/2 3/2", "2/1 2/2 3/2", "4/1 4/3 7/3", "9/2 9/4 12/4");
  }

  @Test
  void reportsTheFailureOfAUsersFunction() {
    db.registerFunction("parsed", String.class, Long.class, Long::parseLong);

    assertThatThrownBy(() -> db.sql("SELECT parsed(start_station) FROM trips").rows())
        .isInstanceOf(QueryException.class)
        .hasMessageContainingAll("parsed", "Market");
  }

  @Test
  void givesArrowVectors() throws IOException {
    QueryResult result =
        db.sql(
            "SELECT *, id > 1, id::TINYINT, id / 2, id * 1.5, start_date::DATE, start_date::TIME,"
                + " INTERVAL 1 HOUR, INTERVAL 14 MONTH, NULL FROM trips WHERE id = 2");

    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader reader = ArrowResults.reader(result, allocator)) {
      assertThat(reader.loadNextBatch()).isTrue();
      VectorSchemaRoot root = reader.getVectorSchemaRoot();
      assertThat(root.getFieldVectors().stream().map(vector -> String.valueOf(vector.getObject(0))))
          .containsExactly(
              "2",
              "Townsend",
              "null",
              "2013-08-30T09:00",
              "true",
              "2",
              "1.0",
              "3.0",
              "15947",
              "32400000000",
              "PT1H",
              "P14M",
              "null");
      assertThat(reader.loadNextBatch()).isFalse();
    }
  }

  @Test
  void failsClearlyOnceClosedOrWithoutItsFolder() {
    db.close();

    assertThatThrownBy(() -> db.sql("SELECT 1")).hasMessageContaining("closed");
    assertThatThrownBy(() -> Paceline.open(folder.resolve("absent")))
        .hasMessageContaining("does not exist");
  }
}
