package dev.paceline.sql;

import dev.paceline.columnar.internal.DataType;
import dev.paceline.rdd.Rdd;
import dev.paceline.sql.internal.objects.Outcome;
import dev.paceline.sql.internal.objects.RecordMaker;
import dev.paceline.sql.internal.objects.RowMaker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The outcome of a statement. Each method that gives rows runs a query anew, on the tables as they
 * are then.
 */
public final class QueryResult {
  private final Outcome outcome;

  QueryResult(Outcome outcome) {
    this.outcome = outcome;
  }

  /** The names of the columns, which may repeat. Empty for a statement that gives no rows. */
  public List<String> columnNames() {
    return outcome.schema().names();
  }

  /** The types of the columns as SQL spells them, such as {@code DECIMAL(9,2)}. */
  public List<String> columnTypes() {
    return outcome.schema().types().stream().map(DataType::toString).toList();
  }

  /** The number of rows that the statement wrote or deleted, or -1 if it gives rows. */
  public long updateCount() {
    return outcome.updateCount();
  }

  /** What was skipped or assumed while the statement's files were read. */
  public List<String> warnings() {
    return outcome.warnings();
  }

  /** All rows, in memory. */
  public List<Row> rows() {
    return outcome.collect(QueryResult::rowMaker);
  }

  /** The rows as they are computed. Close the stream if it is not read to its end. */
  public Stream<Row> stream() {
    return outcome.stream(QueryResult::rowMaker);
  }

  /**
   * All rows as records. Each component takes the column of its name, ignoring case, spaces and
   * underscores: {@code startStation} takes "Start Station". Other columns are left out.
   */
  public <T extends Record> List<T> records(Class<T> type) {
    return outcome.collect(names -> RecordMaker.of(type, names));
  }

  /** The {@link #records} as they are computed. Close the stream if it is not read to its end. */
  public <T extends Record> Stream<T> stream(Class<T> type) {
    return outcome.stream(names -> RecordMaker.of(type, names));
  }

  /**
   * The rows of a query as an RDD, whose partitions are in the order of the rows. It reads the
   * tables as they are now. Other statements, such as SHOW, are refused.
   */
  public Rdd<Row> rdd() {
    return outcome.rdd(QueryResult::rowMaker);
  }

  /** The {@link #records} as an RDD. */
  public <T extends Record> Rdd<T> rdd(Class<T> type) {
    return outcome.rdd(names -> RecordMaker.of(type, names));
  }

  Outcome outcome() {
    return outcome;
  }

  /** The names are copied into a plain list, which any serializer can take along with a row. */
  private static RowMaker<Row> rowMaker(List<String> columns) {
    List<String> names = new ArrayList<>(columns);
    return values -> new Row(names, values);
  }
}
