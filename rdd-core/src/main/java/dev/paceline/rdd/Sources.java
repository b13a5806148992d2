package dev.paceline.rdd;

import dev.paceline.rdd.function.Function;
import dev.paceline.rdd.function.Function0;
import dev.paceline.rdd.internal.io.Data;
import dev.paceline.rdd.internal.lineage.Origin;
import dev.paceline.rdd.task.Source;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** The sources that are not files. */
final class Sources {
  private static final int JDBC_FETCH_ROWS = 1000;

  private Sources() {}

  /** The elements of one partition of a collection. */
  record Slice<T>(Data<List<T>> elements) implements Serializable {
    Slice(List<T> elements) {
      this(new Data<>(elements));
    }
  }

  record Listed<T>(List<Slice<T>> splits) implements Source<Slice<T>, T> {
    @Override
    public Iterator<T> read(TaskContext task, Slice<T> slice) {
      return Collections.unmodifiableList(slice.elements.value()).iterator();
    }

    /** A task is sent its own slice only. */
    private Object writeReplace() {
      return new Listed<T>(List.of());
    }
  }

  /** The numbers {@code first}, {@code first + step} and so on, {@code count} of them. */
  record Span(long first, long count) implements Serializable {}

  record Range(long start, long end, long step, int partitions) implements Source<Span, Long> {
    Range {
      if (step == 0) {
        throw new IllegalArgumentException("The step of a range must not be 0");
      }
    }

    @Override
    public List<Span> splits() {
      BigInteger stride = BigInteger.valueOf(step);
      BigInteger distance = BigInteger.valueOf(end).subtract(BigInteger.valueOf(start));
      BigInteger count =
          distance.add(stride).subtract(BigInteger.valueOf(stride.signum())).divide(stride);
      return cut(count.max(BigInteger.ZERO), partitions).stream()
          .map(span -> new Span(start + span.first * step, span.count))
          .toList();
    }

    @Override
    public Iterator<Long> read(TaskContext task, Span span) {
      return new Iterator<>() {
        private long done;

        @Override
        public boolean hasNext() {
          return done != span.count;
        }

        @Override
        public Long next() {
          if (!hasNext()) {
            throw new NoSuchElementException();
          }
          return span.first + step * done++;
        }
      };
    }
  }

  /** Divides the offsets from 0 to {@code count} evenly. They may wrap around, as unsigned. */
  private static List<Span> cut(BigInteger count, int parts) {
    List<Span> spans = new ArrayList<>();
    long from = 0;
    for (int i = 1; i <= parts; i++) {
      long to = count.multiply(BigInteger.valueOf(i)).divide(BigInteger.valueOf(parts)).longValue();
      spans.add(new Span(from, to - from));
      from = to;
    }
    return spans;
  }

  record Jdbc<T>(
      Function0<Connection> connect,
      String sql,
      long lowerBound,
      long upperBound,
      int partitions,
      Function<ResultSet, T> mapRow)
      implements Source<Span, T> {
    Jdbc {
      if (lowerBound > upperBound) {
        throw new IllegalArgumentException(
            "The lower bound %d is above the upper bound %d".formatted(lowerBound, upperBound));
      }
      if (sql.indexOf('?') == sql.lastIndexOf('?')) {
        throw new IllegalArgumentException(
            "The query needs two ? for a partition's bounds, as in WHERE id BETWEEN ? AND ?");
      }
    }

    @Override
    public List<Span> splits() {
      BigInteger keys =
          BigInteger.valueOf(upperBound)
              .subtract(BigInteger.valueOf(lowerBound))
              .add(BigInteger.ONE);
      // No partition is empty, as an empty range of keys has no bounds that are sure to be valid.
      return cut(keys, keys.min(BigInteger.valueOf(partitions)).intValue());
    }

    @Override
    public Iterator<T> read(TaskContext task, Span span) throws Exception {
      Connection connection = connect.call();
      task.addTaskCompletionListener(connection);
      PreparedStatement statement = connection.prepareStatement(sql);
      task.addTaskCompletionListener(statement);
      statement.setFetchSize(JDBC_FETCH_ROWS);
      statement.setLong(1, lowerBound + span.first);
      statement.setLong(2, lowerBound + span.first + span.count - 1);
      ResultSet rows = statement.executeQuery();
      task.addTaskCompletionListener(rows);
      return new Rows<>(rows, mapRow);
    }
  }

  private static final class Rows<T> implements Iterator<T> {
    private final ResultSet rows;
    private final Function<ResultSet, T> mapRow;
    private boolean moved;
    private boolean onRow;

    Rows(ResultSet rows, Function<ResultSet, T> mapRow) {
      this.rows = rows;
      this.mapRow = mapRow;
    }

    @Override
    public boolean hasNext() {
      if (!moved) {
        onRow = call(ResultSet::next);
        moved = true;
      }
      return onRow;
    }

    @Override
    public T next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      moved = false;
      return call(mapRow);
    }

    private <R> R call(Function<ResultSet, R> function) {
      try {
        return function.call(rows);
      } catch (Exception e) {
        throw Origin.rethrow(e);
      }
    }
  }
}
