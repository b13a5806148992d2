package dev.paceline.spark.internal.executor;

import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Where the tasks of an RDD find a broadcast that a job computes. The driver fills it before it
 * submits them, and may fill it again after a release, so the RDD outlives the value.
 */
public final class BroadcastSlot implements Serializable {
  private volatile @Nullable Broadcast<SharedValue> value;

  public @Nullable Broadcast<SharedValue> get() {
    return value;
  }

  public void set(@Nullable Broadcast<SharedValue> value) {
    this.value = value;
  }
}
