package dev.paceline.spark.internal.executor;

import java.io.Serializable;
import org.apache.spark.TaskContext;
import scala.runtime.AbstractFunction2;

/** The function of every Spark job: its RDD has done the work, and has one record. */
public final class TakeDelivery
    extends AbstractFunction2<TaskContext, scala.collection.Iterator<Object>, Object>
    implements Serializable {
  @Override
  public Object apply(TaskContext context, scala.collection.Iterator<Object> records) {
    return records.toList().head(); // Reading to the end sends the task's report.
  }
}
