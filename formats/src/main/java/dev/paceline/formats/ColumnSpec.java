package dev.paceline.formats;

import java.io.Serializable;

/**
 * A column of a file. Any of its values may be null.
 *
 * @param type as SQL spells it. The values of BOOLEAN, TINYINT, SMALLINT, INTEGER, BIGINT,
 *     DECIMAL(p,s), REAL, DOUBLE, VARCHAR, DATE, TIME and TIMESTAMP are of the classes Boolean,
 *     Byte, Short, Integer, Long, BigDecimal, Float, Double, String, LocalDate, LocalTime and
 *     LocalDateTime. NULL is the type of a column without values.
 */
public record ColumnSpec(String name, String type) implements Serializable {}
