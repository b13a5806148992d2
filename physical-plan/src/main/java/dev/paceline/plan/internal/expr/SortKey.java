package dev.paceline.plan.internal.expr;

import java.io.Serializable;

/** A column to order by. Values compare as in {@link Comparison}. */
public record SortKey(int column, boolean descending, boolean nullsFirst) implements Serializable {}
