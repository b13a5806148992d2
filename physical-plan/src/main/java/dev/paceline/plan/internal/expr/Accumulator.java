package dev.paceline.plan.internal.expr;

import dev.paceline.columnar.internal.Column;
import dev.paceline.columnar.internal.DataType;
import dev.paceline.columnar.internal.Int128;
import dev.paceline.plan.internal.runtime.Text;
import dev.paceline.rdd.internal.memory.HeapSize;
import java.util.List;

/**
 * The running state of one aggregate function for all groups of one task. Groups are numbered from
 * zero, and one thread makes all calls.
 *
 * <p>An implementation is a public final class with a public method {@code add(int group, ...)},
 * which generated loops call for each row that has no null argument. Arguments come as {@code
 * boolean}, {@code long}, {@code double}, {@link Text} or {@link Int128}. Where an argument's type
 * {@link DataType#mayExceedLong may exceed a long}, there must be an overload that takes all such
 * arguments as Int128; one that takes longs is preferred while the values fit.
 *
 * <p>If its function has state types, it also has {@code merge(int group, ...)}, which is called in
 * the same way with each row of {@link #state} that has no null.
 */
public interface Accumulator {
  /** Makes room for the groups below {@code count}, before rows are added to them. */
  void ensureGroups(int count);

  /**
   * The heap that the states take. The default only samples an array of objects, so an accumulator
   * that has one for each group must count them itself.
   */
  default long sizeInBytes() {
    return HeapSize.of(this);
  }

  /** The value of each group, including any that had no rows. It is the last call. */
  Column result(int groupCount);

  /** What {@code merge} needs of each group, in the function's state types. It is the last call. */
  default List<Column> state(int groupCount) {
    return List.of(result(groupCount));
  }
}
