package dev.paceline.formats.internal.table;

import dev.paceline.columnar.internal.JavaValues;
import java.io.Serializable;

/** Inclusive bounds, as the objects of {@link JavaValues}. Text is ordered by code point. */
public record ValueRange(Object min, Object max) implements Serializable {}
