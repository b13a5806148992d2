package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.Batch;
import dev.paceline.columnar.internal.JavaValues;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;

/** Rows that another system holds, and that each query fetches anew. */
public interface LiveRows extends Serializable {
  /** A condition that the other system may use to send fewer rows. The caller tests them again. */
  sealed interface Filter extends Serializable {}

  /** With no operands, it holds for every row. */
  record All(List<Filter> operands) implements Filter {}

  record Any(List<Filter> operands) implements Filter {}

  /**
   * A test of one of the table's columns.
   *
   * @param operator a comparison, IN, IS NULL or IS NOT NULL, as SQL spells it
   * @param values as the objects of {@link JavaValues}
   */
  record Test(int column, String operator, List<Object> values) implements Filter {}

  /** A share of the rows, for one task. */
  interface Part extends Serializable {
    /** Whatever must be closed is closed with the task. */
    Iterator<Batch> open(TaskContext task);

    /** What is asked of the other system, for plans. It holds no password. */
    String request();
  }

  /** A guess at their number, never so low that a query of them would be taken for a small one. */
  long estimatedRows();

  /**
   * At least one part.
   *
   * @param limit how many rows of each part are enough
   */
  List<Part> parts(List<Integer> columns, Filter filter, long limit);
}
