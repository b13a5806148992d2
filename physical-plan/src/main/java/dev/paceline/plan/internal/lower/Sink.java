package dev.paceline.plan.internal.lower;

import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;
import java.util.Iterator;

/** Turns the rows at the end of a pipeline into the elements of an RDD's partition. */
@FunctionalInterface
interface Sink<T> extends Serializable {
  Iterator<T> drain(TaskContext task, RowSource rows);
}
