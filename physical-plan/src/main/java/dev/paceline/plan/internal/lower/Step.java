package dev.paceline.plan.internal.lower;

import dev.paceline.plan.internal.vector.RowSource;
import dev.paceline.rdd.task.TaskContext;
import java.io.Serializable;

/** Starts one operator of a pipeline in a task. */
@FunctionalInterface
interface Step extends Serializable {
  RowSource open(TaskContext task, RowSource input);
}
