package dev.paceline.spark.internal.executor;

import java.io.Serializable;
import java.util.List;

/**
 * What a task of a job's last stage sends the driver.
 *
 * @param packs the first elements
 * @param blocks the names under which the executors keep the packs that follow
 * @param weight the heap that the elements will take in a broadcast, if that is measured
 */
public record Delivery(List<Pack> packs, List<String> blocks, long weight)
    implements Serializable {}
