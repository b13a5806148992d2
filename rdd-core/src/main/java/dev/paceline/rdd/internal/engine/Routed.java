package dev.paceline.rdd.internal.engine;

import java.io.Serializable;

/** An element with the partition that a shuffle should send it to. */
public record Routed<T>(int partition, T element) implements Serializable {}
