package dev.paceline.rdd.internal.lineage;

import java.io.Serializable;

/**
 * Marks a large, unchanging object that many tasks or jobs refer to. A cluster sends it to each
 * executor once, where all tasks then see the one copy, for as long as this very object is
 * reachable on the driver.
 */
public record Shared<T>(T value) implements Serializable {}
